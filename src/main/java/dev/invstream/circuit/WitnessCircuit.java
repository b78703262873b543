package dev.invstream.circuit;

import dev.invstream.format.aiger.Aiger;
import dev.invstream.format.aiger.AigerDesign;
import dev.invstream.system.Certificate;
import dev.invstream.term.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * A certificate for an AIGER model as a circuit that Certifaiger accepts: the model, with a
 * stronger property that is inductive. For a k-inductive certificate, extra latches keep the last k
 * - 1 steps, and the property says that those are consecutive steps that satisfy the certificate
 * and, while there are fewer, start at reset.
 */
public final class WitnessCircuit {
  private final AigerDesign design;
  private final Aiger model;
  private final Term invariant;
  private final Aig aig = new Aig();

  /** One copy of the model: the literal of each of its variables, and of the certificate. */
  private final class Step {
    final int[] wires = new int[model.firstGate() + model.gates().length / 2];
    final int holds;

    Step() {
      Blaster blaster = new Blaster(design.system().terms(), aig);
      List<Term> leaves = new ArrayList<>(design.system().inputs());
      leaves.addAll(design.system().current());
      for (int i = 0; i < leaves.size(); i++) {
        wires[i + 1] = blaster.literal(leaves.get(i));
      }
      for (int i = 0; i < model.gates().length; i += 2) {
        wires[model.firstGate() + i / 2] = aig.and(of(model.gates()[i]), of(model.gates()[i + 1]));
      }
      holds = blaster.literal(invariant);
    }

    int of(int literal) {
      return wires[literal / 2] ^ (literal & 1);
    }

    int latch(int index) {
      return wires[1 + model.inputs() + index];
    }

    /** That each latch has the value that {@code values} gives for it. */
    int latchesAre(Function<Aiger.Latch, Integer> values) {
      return aig.and(
          Words.of(
              model.latches().size(),
              i -> aig.xor(latch(i), values.apply(model.latches().get(i))) ^ 1));
    }
  }

  private WitnessCircuit(AigerDesign design, Term invariant) {
    this.design = design;
    this.model = design.aiger();
    this.invariant = invariant;
  }

  /** The witness for all these certificates at once. */
  public static Aiger of(AigerDesign design, List<Certificate> certificates) {
    Term invariant =
        design.system().terms().and(certificates.stream().map(Certificate::invariant).toList());
    return new WitnessCircuit(design, invariant)
        .build(certificates.stream().mapToInt(Certificate::k).max().orElse(1));
  }

  private Aiger build(int k) {
    AigerBuilder builder = new AigerBuilder(aig);
    Step now = new Step();
    IntStream.rangeClosed(1, model.inputs())
        .forEach(variable -> builder.input(now.wires[variable]));
    for (int i = 0; i < model.latches().size(); i++) {
      builder.latch(
          now.latch(i),
          now.of(model.latches().get(i).next()),
          now.of(model.latches().get(i).reset()));
    }
    int property = now.holds;
    Step later = now;
    int laterExists = Aig.TRUE;
    for (int age = 1; age < k; age++) {
      Step step = new Step();
      Step successor = later;
      int exists = aig.leaf();
      builder.latch(exists, laterExists, Aig.FALSE);
      IntStream.range(1, model.firstGate())
          .forEach(
              variable ->
                  builder.latch(step.wires[variable], successor.wires[variable], Aig.FALSE));
      int allowed = aig.and(model.constraints().stream().mapToInt(step::of).toArray());
      int leadsOn =
          aig.and(
              new int[] {
                laterExists,
                step.holds,
                allowed,
                successor.latchesAre(latch -> step.of(latch.next()))
              });
      int startsThere =
          aig.or(laterExists ^ 1, successor.latchesAre(latch -> successor.of(latch.reset())));
      property = aig.and(property, aig.ite(exists, leadsOn, startsThere));
      later = step;
      laterExists = exists;
    }
    return builder.build(
        List.of(property ^ 1), model.constraints().stream().map(now::of).toList(), List.of());
  }
}

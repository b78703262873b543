package dev.invstream.circuit;

import dev.invstream.aig.Aig;
import dev.invstream.blast.Blaster;
import dev.invstream.format.Names;
import dev.invstream.format.aiger.Aiger;
import dev.invstream.system.InexpressibleException;
import dev.invstream.system.Machine;
import dev.invstream.system.Property;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Term;
import dev.invstream.term.Walk;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Blasts a whole system into an AIGER model. */
public final class AigerExport {
  private AigerExport() {}

  /** Throws {@link InexpressibleException} unless the system is over words and small memories. */
  public static Aiger of(TransitionSystem system) {
    Machine machine = new Machine(system);
    Aig aig = new Aig();
    Blaster blaster = new Blaster(system.terms(), aig);
    AigerBuilder builder = new AigerBuilder(aig);
    Names names = new Names();
    for (Term input : machine.inputs()) {
      Arrays.stream(named(blaster, builder, names, input)).forEach(builder::input);
    }
    for (Machine.Register register : machine.registers()) {
      int[] bits = named(blaster, builder, names, register.variable());
      int[] next = blaster.bits(register.next());
      int[] reset = register.reset() == null ? bits : blaster.bits(register.reset());
      for (int i = 0; i < bits.length; i++) {
        builder.latch(bits[i], next[i], reset[i]);
      }
    }
    List<Integer> bad = new ArrayList<>();
    List<List<Integer>> justice = new ArrayList<>();
    for (Property property : system.properties()) {
      if (property instanceof Property.Invariant invariant) {
        bad.add(blaster.literal(invariant.formula()) ^ 1);
      } else if (property instanceof Property.Liveness liveness) {
        justice.add(liveness.recurring().stream().map(blaster::literal).toList());
      } else {
        throw new InexpressibleException("AIGER cannot express the LTL property " + property.id());
      }
    }
    return builder.build(
        bad, Walk.conjuncts(machine.constraint()).stream().map(blaster::literal).toList(), justice);
  }

  private static int[] named(Blaster blaster, AigerBuilder builder, Names names, Term variable) {
    int[] bits = blaster.bits(variable);
    for (int i = 0; i < bits.length; i++) {
      builder.name(
          bits[i], names.claim(variable.name() + (variable.sort().isBool() ? "" : "[" + i + "]")));
    }
    return bits;
  }
}

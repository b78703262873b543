package dev.invstream.engine.quantified;

import dev.invstream.domain.quantified.Clause;
import dev.invstream.domain.quantified.Layout;
import dev.invstream.domain.quantified.Relation;
import dev.invstream.domain.quantified.Vocabulary;
import dev.invstream.sat.IntList;
import dev.invstream.system.Unrolling;
import dev.invstream.term.Term;
import dev.invstream.term.Walk;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** One step of a protocol as gates, with up to so many elements of each sort. */
final class Instance {
  final Protocol protocol;
  final Layout layout;
  final Grounder grounder;

  /** The literal of each bit of the layout. */
  final int[] now;

  /** Asks about any state, an initial state, and the state after a step. */
  final Prover state;

  final Prover initial;
  final Prover step;

  private final Unrolling unrolling;
  private final int gates;

  Instance(Protocol protocol, Vocabulary vocabulary, List<Integer> bounds, Runnable checkpoint) {
    this.protocol = protocol;
    layout = new Layout(vocabulary, bounds);
    if (layout.size() > Tuning.USED.maxGround()) {
      throw new TooLarge();
    }
    grounder = new Grounder(protocol.sorts(), bounds, checkpoint);
    unrolling = new Unrolling(protocol.system());
    now = bits(0);
    Term constraint = protocol.system().constraint();
    state = prover(List.of(constraint), now, checkpoint);
    initial = prover(List.of(constraint, protocol.system().init()), now, checkpoint);
    step = prover(List.of(constraint, unrolling.transition(0)), bits(1), checkpoint);
    gates = grounder.aig().size();
  }

  private Prover prover(List<Term> facts, int[] after, Runnable checkpoint) {
    Prover prover = new Prover(grounder.aig(), layout, now, after, checkpoint);
    facts.forEach(fact -> Walk.conjuncts(fact).forEach(part -> prover.add(at(part, 0))));
    return prover;
  }

  private int[] bits(int step) {
    int[] bits = new int[layout.size()];
    for (int sort = 0; sort < protocol.sorts().size(); sort++) {
      int[] present = grounder.presence(protocol.sorts().get(sort));
      System.arraycopy(present, 0, bits, layout.presence(sort, 0), present.length);
    }
    List<Relation> relations = layout.vocabulary().relations();
    for (int i = 0; i < relations.size(); i++) {
      Relation relation = relations.get(i);
      Term body = unrolling.at(relation.body(), step);
      int[] tuple = new int[relation.sorts().size()];
      do {
        bits[layout.atom(i, tuple)] = grounder.formula(body, relation.parameters(), tuple);
      } while (layout.advance(relation.sorts(), tuple));
    }
    return bits;
  }

  /** The literal of a formula, before the step or after it. */
  int at(Term formula, int step) {
    return grounder.formula(unrolling.at(formula, step));
  }

  long work() {
    return state.work() + initial.work() + step.work();
  }

  /** Whether it is worth building anew, without the clauses that were only tried. */
  boolean isCluttered() {
    return grounder.aig().size() > gates + Tuning.USED.spareGates();
  }

  /**
   * The clauses that the property's induction rests on, directly or through others. Empty if one of
   * them or the property fails; the prover that is {@code failed} then holds the counterexample.
   */
  Optional<List<Clause>> support(Term property, List<Clause> clauses, Consumer<Prover> failed) {
    List<Clause> needed = new ArrayList<>();
    List<Clause> rest = new ArrayList<>(clauses);
    rest.sort(Clause.SIMPLEST);
    for (int done = -1; done < needed.size(); done++) {
      IntList premises = step.premises(at(property, 0), needed);
      rest.forEach(clause -> premises.add(step.premise(clause)));
      for (Prover prover : List.of(initial, step)) {
        IntList given = prover == step ? premises : new IntList();
        if (done < 0
            ? !prover.entails(given, at(property, prover == step ? 1 : 0))
            : !prover.entails(given, needed.get(done))) {
          failed.accept(prover);
          return Optional.empty();
        }
      }
      rest.stream().filter(step::used).forEach(needed::add);
      rest.removeAll(needed);
    }
    return Optional.of(needed);
  }

  /** A part of a proof on this instance that is still one. */
  List<Clause> reduce(Term property, List<Clause> proof) {
    long end = work() + Tuning.USED.reductionWork();
    List<Clause> best = proof;
    try {
      for (Clause clause : proof.stream().sorted(Clause.SIMPLEST.reversed()).toList()) {
        List<Clause> others = new ArrayList<>(best);
        if (others.remove(clause) && work() < end) {
          best = support(property, others, prover -> {}).orElse(best);
        }
      }
    } catch (TooLarge e) {
      return best;
    }
    return best;
  }
}

package dev.invstream.analysis;

import dev.invstream.blast.BitSolver;
import dev.invstream.certify.Checker;
import dev.invstream.format.Design;
import dev.invstream.solver.Answer;
import dev.invstream.solver.Solver;
import dev.invstream.solver.Valuation;
import dev.invstream.system.Property;
import dev.invstream.system.Trace;
import dev.invstream.system.TransitionSystem;
import dev.invstream.system.Unrolling;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.List;
import java.util.Optional;

/** Looks for a counterexample that the simulator of the model's format accepts too. */
final class Replayable {
  /** What the search may take, since the verdict waits for it. */
  private static final long LIMIT_MILLIS = 5000;

  private Replayable() {}

  /** The trace if the simulator agrees with it, else one of the same length, if there is one. */
  static Optional<Trace> like(Trace trace, Design design) {
    TransitionSystem system = design.system();
    Terms terms = system.terms();
    Term agrees = design.simulatorAgrees();
    if (agrees.isTrue()
        || trace.steps().stream()
            .allMatch(step -> new Substitution(terms, step).apply(agrees).isTrue())) {
      return Optional.of(trace);
    }
    if (!(system.property(trace.property()).orElseThrow() instanceof Property.Invariant broken)) {
      return Optional.empty();
    }
    int length = trace.steps().size();
    Unrolling unrolling = new Unrolling(system);
    try (Solver solver = new BitSolver(terms)) {
      solver.add(terms.and(system.init(), system.constraint(), agrees));
      for (int step = 1; step < length; step++) {
        solver.add(unrolling.transition(step - 1));
        solver.add(unrolling.at(agrees, step));
      }
      solver.add(terms.not(unrolling.at(broken.formula(), length - 1)));
      if (solver.check(List.of(), LIMIT_MILLIS) != Answer.SAT) {
        return Optional.empty();
      }
      Trace other = new Valuation(terms, solver).trace(broken.id(), system, unrolling, length);
      return Optional.of(other)
          .filter(found -> Checker.check(system, found, () -> new BitSolver(terms)).isValid());
    }
  }
}

package dev.invstream.engine;

import dev.invstream.solver.Answer;
import dev.invstream.solver.Solver;
import dev.invstream.solver.Valuation;
import dev.invstream.system.Property;
import dev.invstream.system.TransitionSystem;
import dev.invstream.system.Unrolling;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.List;

/** Turns a sequence of sets of states into a counterexample that passes through them. */
public final class Replay {
  private Replay() {}

  /** Whether there is such a run, and it was accepted. */
  public static boolean refute(Context context, Property.Invariant property, List<Term> waypoints) {
    TransitionSystem system = context.system();
    Terms terms = system.terms();
    Unrolling unrolling = new Unrolling(system);
    int length = Math.max(1, waypoints.size());
    try (Solver solver = context.resources().newSolver()) {
      solver.add(terms.and(system.init(), system.constraint()));
      for (int step = 0; step < waypoints.size(); step++) {
        solver.add(step == 0 ? terms.bool(true) : unrolling.transition(step - 1));
        solver.add(unrolling.at(waypoints.get(step), step));
      }
      solver.add(terms.not(unrolling.at(property.formula(), length - 1)));
      if (solver.check(List.of()) != Answer.SAT) {
        context.goals().giveUp("its counterexample could not be replayed");
        return false;
      }
      return context
          .goals()
          .refute(new Valuation(terms, solver).trace(property.id(), system, unrolling, length));
    }
  }
}

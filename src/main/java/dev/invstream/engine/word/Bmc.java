package dev.invstream.engine.word;

import dev.invstream.engine.Context;
import dev.invstream.engine.Engine;
import dev.invstream.solver.Answer;
import dev.invstream.solver.Solver;
import dev.invstream.solver.Valuation;
import dev.invstream.system.Property;
import dev.invstream.system.TransitionSystem;
import dev.invstream.system.Unrolling;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.List;

/** Looks for counterexamples of growing length, in one incremental solver. */
public final class Bmc implements Engine {

  @Override
  public void run(Context context) {
    Paths paths = new Paths(context);
    while (paths.canGrow()) {
      if (!paths.deepen()) {
        return;
      }
    }
    context.goals().giveUp("no counterexample of up to " + paths.states() + " states");
  }

  /** The runs from the initial states, all shorter ones having been searched. */
  static final class Paths {
    private final Context context;
    private final TransitionSystem system;
    private final Unrolling unrolling;
    private final Solver solver;
    private final int termsPerStep;
    private int states;

    Paths(Context context) {
      this.context = context;
      system = context.system();
      unrolling = new Unrolling(system);
      solver = context.resources().newSolver();
      termsPerStep = Walk.subterms(system.formulas()).size();
    }

    int states() {
      return states;
    }

    boolean canGrow() {
      return (long) states * termsPerStep
          < Runtime.getRuntime().maxMemory() / Tuning.USED.heapBytesPerTerm();
    }

    /** Adds a state and reports the properties that can fail there. False if the solver gave up. */
    boolean deepen() {
      Terms terms = system.terms();
      solver.add(
          states == 0
              ? terms.and(system.init(), system.constraint())
              : unrolling.transition(states - 1));
      states++;
      for (Property.Invariant property : context.goals().open()) {
        Term holds = unrolling.at(property.formula(), states - 1);
        Answer answer = solver.check(List.of(terms.not(holds)));
        if (answer == Answer.UNKNOWN) {
          context.goals().giveUp(solver.reasonUnknown());
          return false;
        } else if (answer == Answer.UNSAT) {
          solver.add(holds);
        } else if (!context
            .goals()
            .refute(new Valuation(terms, solver).trace(property.id(), system, unrolling, states))) {
          return false;
        }
      }
      return true;
    }
  }
}

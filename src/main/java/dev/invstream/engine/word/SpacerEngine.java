package dev.invstream.engine.word;

import dev.invstream.engine.Context;
import dev.invstream.engine.Engine;
import dev.invstream.engine.Lemma;
import dev.invstream.engine.Replay;
import dev.invstream.solver.Answer;
import dev.invstream.solver.Solver;
import dev.invstream.solver.z3.Spacer;
import dev.invstream.solver.z3.Z3;
import dev.invstream.system.HornClauses;
import dev.invstream.system.Property;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Gives Spacer the reduced system and the lemmas so far. It cannot be paused or told more, so it is
 * started afresh with more time, another seed and the newer lemmas.
 */
public final class SpacerEngine implements Engine {

  private final Z3 z3 = new Z3();

  @Override
  public void run(Context context) {
    long millis = Tuning.USED.firstSpacerMillis();
    for (int round = 0; ; round++, millis *= 2) {
      for (Property.Invariant property : context.goals().open()) {

        if (context.goals().open().contains(property)
            && !attempt(context, property, round, millis)) {
          return;
        }
      }
    }
  }

  private static boolean cannotStart(Context context) {
    try (Solver solver = context.resources().newSolver()) {
      return solver.check(List.of(context.system().init(), context.system().constraint()))
          == Answer.UNSAT;
    }
  }

  /** False if more time would not help. */
  private boolean attempt(Context context, Property.Invariant property, int round, long millis) {
    TransitionSystem system = context.system();
    Terms terms = system.terms();
    List<Lemma> lemmas = context.lemmas().since(0);
    Term known =
        terms.and(system.constraint(), terms.and(lemmas.stream().map(Lemma::formula).toList()));
    HornClauses horn =
        new HornClauses(
            new TransitionSystem(
                terms,
                system.state(),
                system.inputs(),
                system.init(),
                system.trans(),
                known,
                List.of(property),
                List.of()),
            property.formula());
    Spacer.Claim claim;
    try (Spacer spacer = z3.spacer(terms);
        Solver.Scope stoppable = context.resources().onStop(spacer::interrupt)) {
      claim = spacer.solve(horn, context.resources().seed() + round, millis);
    }
    if (claim instanceof Spacer.Safe safe) {
      // Z3 drops a predicate that holds nowhere, and then reports true as its invariant.
      Term invariant =
          safe.invariant().isTrue() && cannotStart(context) ? terms.bool(false) : safe.invariant();
      return context
          .goals()
          .prove(
              Lemma.certificate(
                  context, property, lemmas, terms.and(invariant, property.formula()), 1));
    } else if (claim instanceof Spacer.Unsafe unsafe) {
      return Replay.refute(
          context,
          property,
          unsafe.states().stream()
              .map(
                  state ->
                      terms.and(
                          IntStream.range(0, state.size())
                              .mapToObj(i -> terms.eq(horn.arguments().get(i), state.get(i)))
                              .toList()))
              .toList());
    }
    Spacer.Undecided undecided = (Spacer.Undecided) claim;
    if (!undecided.timedOut()) {
      context.goals().giveUp(undecided.reason());
    }
    return undecided.timedOut();
  }
}

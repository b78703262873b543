package dev.invstream.engine.absint;

import dev.invstream.domain.Point;
import dev.invstream.domain.Space;
import dev.invstream.engine.Budget;
import dev.invstream.engine.Context;
import dev.invstream.engine.Lemma;
import dev.invstream.solver.Answer;
import dev.invstream.solver.Solver;
import dev.invstream.solver.Valuation;
import dev.invstream.system.TransitionSystem;
import dev.invstream.system.Unrolling;
import dev.invstream.term.Rational;
import dev.invstream.term.Term;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Where new states come from, as a solver: the initial condition, or one step from a state that
 * satisfies the invariants so far. The relation stays asserted and all else is an assumption. Old
 * assumptions slow a solver down, so it is replaced now and then.
 */
final class Origin implements AutoCloseable {
  private static final int QUERIES_PER_SOLVER = 250;

  private final Context context;
  private final Unrolling unrolling;
  private final int step;
  private @Nullable Solver solver;
  private int queries;
  private int lemmas;

  /** The solver gave up, or the stage's time is spent. */
  static final class Inconclusive extends Exception {
    private static final long serialVersionUID = 1L;

    Inconclusive() {
      super(null, null, false, false);
    }
  }

  /** The new state is that of {@code step}: 0 for initial states, 1 for successors. */
  Origin(Context context, int step) {
    this.context = context;
    this.step = step;
    unrolling = new Unrolling(context.system());
  }

  boolean isInitial() {
    return step == 0;
  }

  /** A formula over the state, said of the new state. */
  Term ofNew(Term formula) {
    return unrolling.at(formula, step);
  }

  boolean isSatisfiable(List<Term> assumptions, Budget budget) throws Inconclusive {
    if (++queries % QUERIES_PER_SOLVER == 0) {
      close();
    }
    Solver current = solver();
    for (Lemma lemma : isInitial() ? List.<Lemma>of() : context.lemmas().since(lemmas)) {
      current.add(lemma.formula());
      current.add(ofNew(lemma.formula()));
      lemmas++;
    }
    Answer answer =
        budget.getAsBoolean() ? Answer.UNKNOWN : current.check(assumptions, budget.remaining());
    if (answer == Answer.UNKNOWN) {
      throw new Inconclusive();
    }
    return answer == Answer.SAT;
  }

  List<Term> core() {
    return solver().core();
  }

  /** After a satisfiable query: the new state's value in each dimension. */
  Point point(Collection<Term> dimensions, Space space) throws Inconclusive {
    Valuation model = new Valuation(space.terms(), solver());
    Map<Term, Rational> values = new HashMap<>();
    for (Term dimension : dimensions) {
      values.put(dimension, space.read(model.of(ofNew(dimension)).orElseThrow(Inconclusive::new)));
    }
    return dimension -> Objects.requireNonNull(values.get(dimension));
  }

  private Solver solver() {
    if (solver == null) {
      TransitionSystem system = context.system();
      solver = context.resources().newSolver();
      solver.add(
          isInitial()
              ? system.init()
              : system.terms().and(unrolling.transition(0), context.problem().assumption()));
      solver.add(system.constraint());
      lemmas = 0;
    }
    return solver;
  }

  @Override
  public void close() {
    if (solver != null) {
      solver.close();
      solver = null;
    }
  }
}

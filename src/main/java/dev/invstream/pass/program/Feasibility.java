package dev.invstream.pass.program;

import dev.invstream.pass.Tuning;
import dev.invstream.solver.Answer;
import dev.invstream.solver.Solver;
import dev.invstream.term.Term;
import dev.invstream.term.Walk;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Whether guards can hold. The solver is opened for the first one that is worth asking about. */
final class Feasibility implements Predicate<Term>, AutoCloseable {
  private final Supplier<Solver> solvers;
  private final Map<Term, Boolean> known = new HashMap<>();
  private @Nullable Solver solver;

  Feasibility(Supplier<Solver> solvers) {
    this.solvers = solvers;
  }

  /** False only if the formula is surely unsatisfiable. */
  @Override
  public boolean test(Term formula) {
    return formula.isConst() ? formula.isTrue() : known.computeIfAbsent(formula, this::ask);
  }

  private boolean ask(Term formula) {
    if (Walk.nearest(formula, Tuning.USED.queryTerms()).size() >= Tuning.USED.queryTerms()) {
      return true;
    }
    solver = solver == null ? solvers.get() : solver;
    try (Solver.Scope scope = solver.push()) {
      solver.add(formula);
      return solver.check(List.of(), Tuning.USED.queryMillis()) != Answer.UNSAT;
    }
  }

  @Override
  public void close() {
    if (solver != null) {
      solver.close();
    }
  }
}

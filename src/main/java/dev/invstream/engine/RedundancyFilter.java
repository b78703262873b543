package dev.invstream.engine;

import dev.invstream.solver.Answer;
import dev.invstream.solver.Solver;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Keeps a stream free of what is trivial or follows from what came before. */
public final class RedundancyFilter implements AutoCloseable {
  private static final long QUERY_MILLIS = 1000;

  private final Terms terms;
  private final Solver solver;
  private final Set<Term> known = new HashSet<>();

  public RedundancyFilter(TransitionSystem system, Solver solver) {
    terms = system.terms();
    this.solver = solver;
    solver.add(system.constraint());
  }

  public void assume(Term fact) {
    if (known.add(fact)) {
      solver.add(fact);
    }
  }

  /** Whether the formula has been assumed or found to follow. It asks no solver. */
  public boolean knows(Term formula) {
    return known.contains(formula);
  }

  /** The formulas that say something new, in their order. They are assumed from then on. */
  public List<Term> admit(List<Term> batch) {
    List<Term> admitted = new ArrayList<>();
    for (Term formula : batch) {
      if (!known.contains(formula) && !follows(formula)) {
        admitted.add(formula);
        assume(formula);
      }
      known.add(formula);
    }
    return admitted;
  }

  private boolean follows(Term formula) {
    try (Solver.Scope scope = solver.push()) {
      solver.add(terms.not(formula));
      return solver.check(List.of(), QUERY_MILLIS) == Answer.UNSAT;
    }
  }

  @Override
  public void close() {
    solver.close();
  }
}

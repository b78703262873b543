package dev.invstream.summary;

import dev.invstream.solver.Answer;
import dev.invstream.solver.Solver;
import dev.invstream.solver.SolverFactory;
import dev.invstream.solver.instances.InstantiatingSolver;
import dev.invstream.term.Op;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The solver's part: drops the clauses that the others imply, and finds bounds that are equations
 * and facts that need less of a guard. It may be left at any moment, as {@link #stop} always gives
 * a set that is equivalent to the first. It shares nothing mutable with the rest of the summary.
 */
final class Pruning {
  /** Long clauses, inequalities and long sums are the first to go. */
  private static final Comparator<Clause> LEAST_READABLE =
      Comparator.comparingInt(Clause::size)
          .thenComparing(clause -> !clause.cases().stream().allMatch(Literal::isPoint))
          .thenComparing(Clause::cases, Literal::compare)
          .reversed();

  private final Terms terms;
  private final Counters counters;
  private final long queryMillis;
  private final Set<Clause> kept;
  private final IdentityHashMap<Clause, Term> formulas = new IdentityHashMap<>();
  private volatile boolean stopped;
  private volatile @Nullable Solver running;

  Pruning(Terms terms, Counters counters, List<Clause> clauses, long queryMillis) {
    this.counters = counters;
    this.terms = terms;
    this.queryMillis = queryMillis;
    kept = Collections.synchronizedSet(Collections.newSetFromMap(new IdentityHashMap<>()));
    kept.addAll(clauses);
  }

  void run(SolverFactory solvers) {
    Solver plain = solvers.create(terms, 0);
    // Only unsat changes the summary, so instances can stand in for facts about all cells.
    boolean cells =
        sorted().stream()
            .map(this::formula)
            .anyMatch(each -> each.mentionsBound() && each.mentions(Op.SELECT));
    try (Solver solver = cells ? InstantiatingSolver.approximate(terms, plain) : plain) {
      running = solver;
      drop(solver, sorted());
      if (strengthen(solver, sorted())) {
        drop(solver, sorted());
      }
    }
  }

  List<Clause> stop() {
    stopped = true;
    Solver solver = running;
    if (solver != null) {
      solver.interrupt();
    }
    return sorted();
  }

  private List<Clause> sorted() {
    List<Clause> clauses = Arrays.asList(kept.toArray(new Clause[0]));
    clauses.sort(LEAST_READABLE.thenComparing(Clause::guard, Literal::compare));
    return clauses;
  }

  /** The solver holds all kept clauses but these. Halving adds each clause log n times, not n. */
  private void drop(Solver solver, List<Clause> clauses) {
    if (clauses.size() == 1 && follows(solver, clauses.get(0))) {
      kept.remove(clauses.get(0));
    } else if (clauses.size() > 1) {
      List<Clause> front = clauses.subList(0, clauses.size() / 2);
      List<Clause> back = clauses.subList(front.size(), clauses.size());
      assuming(solver, back, () -> drop(solver, front));
      assuming(solver, front, () -> drop(solver, back));
    }
  }

  /** Adds the stronger forms that follow, and says whether there were any. */
  private boolean strengthen(Solver solver, List<Clause> clauses) {
    List<Clause> guesses = new ArrayList<>();
    Map<Subject, List<Literal>> guarded = new LinkedHashMap<>();
    for (Clause clause : clauses) {
      if (clause.cases().size() == 1) {
        Literal fact = clause.cases().get(0);
        equations(fact)
            .forEach(equation -> guesses.add(new Clause(clause.guard(), List.of(equation))));
        if (!clause.guard().isEmpty()) {
          guarded.computeIfAbsent(fact.subject(), key -> new ArrayList<>()).add(fact);
        }
      }
    }
    guarded.forEach(
        (subject, facts) -> {
          Values any = facts.stream().map(Literal::values).reduce(Values.NONE, Values::join);
          if (facts.size() > 1 && !any.isAll()) {
            guesses.add(new Clause(List.of(), List.of(new Literal(subject, any))));
          }
        });
    assuming(
        solver,
        clauses,
        () -> {
          guesses.stream().filter(guess -> follows(solver, guess)).forEach(kept::add);
          clauses.forEach(clause -> shorten(solver, clause));
        });
    return kept.size() > clauses.size();
  }

  /** Adds the clause without the conditions that it does not need. It keeps its location. */
  private void shorten(Solver solver, Clause clause) {
    Clause shortest = clause;
    for (Literal condition : clause.guard()) {
      List<Literal> rest = new ArrayList<>(shortest.guard());
      rest.remove(condition);
      Clause shorter = new Clause(rest, clause.cases());
      shortest = !counters.isCounter(condition) && follows(solver, shorter) ? shorter : shortest;
    }
    kept.add(shortest);
  }

  /** That the subject sits at one end of its range. */
  private static List<Literal> equations(Literal range) {
    Subject subject = range.subject();
    List<Values.Interval> intervals = range.values().intervals();
    return intervals.size() != 1 || range.isPoint()
        ? List.of()
        : Stream.of(subject.low(intervals.get(0)), subject.high(intervals.get(0)))
            .filter(Objects::nonNull)
            .map(end -> new Literal(subject, subject.normal(Values.only(end))))
            .toList();
  }

  private void assuming(Solver solver, List<Clause> clauses, Runnable work) {
    if (!stopped) {
      try (Solver.Scope scope = solver.push()) {
        clauses.stream().filter(kept::contains).forEach(clause -> solver.add(formula(clause)));
        work.run();
      }
    }
  }

  private boolean follows(Solver solver, Clause clause) {
    if (stopped) {
      return false;
    }
    try (Solver.Scope scope = solver.push()) {
      solver.add(terms.not(formula(clause)));
      return solver.check(List.of(), queryMillis) == Answer.UNSAT;
    }
  }

  private Term formula(Clause clause) {
    return formulas.computeIfAbsent(clause, key -> key.toTerm(terms));
  }
}

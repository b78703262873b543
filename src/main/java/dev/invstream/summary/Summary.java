package dev.invstream.summary;

import dev.invstream.solver.SolverFactory;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import java.util.function.UnaryOperator;

/**
 * Few formulas that are equivalent to a whole stream, whatever the model. Each batch is taken apart
 * as it comes, so that little is left to do when time is up. For one thread at a time.
 */
public final class Summary {

  private final Terms terms;
  private final Tuning tuning;
  private final Literals literals;
  private final Counters counters = new Counters();
  private final Simplifier simplifier;
  private final Spelling spelling;
  private final List<Clause> clauses = new ArrayList<>();

  public Summary(Terms terms, Tuning tuning) {
    this(terms, tuning, UnaryOperator.identity());
  }

  /** {@code decode} puts a formula into the terms of the model as it is written. */
  public Summary(Terms terms, Tuning tuning, UnaryOperator<Term> decode) {
    this.terms = terms;
    this.tuning = tuning;
    literals = new Literals(terms, tuning.nesting());
    simplifier = new Simplifier(terms, literals, counters, tuning);
    spelling = new Spelling(terms, literals, decode);
  }

  /** Takes in a batch, and gives it back in groups with its bounds merged. */
  public List<Group> add(List<Term> batch) {
    List<Clause> read = new Clauses(terms, literals, tuning.nesting()).of(batch);
    read.forEach(counters::count);
    clauses.addAll(read);
    return Group.of(simplifier.merge(read), counters, spelling);
  }

  /**
   * The summary of all batches so far. The solver works on a thread of its own, so this returns in
   * time even if the solver hangs or fails; the summary is then only longer.
   *
   * @param late the milliseconds since time was up, negative before; it is asked again and again
   */
  public List<Group> groups(SolverFactory solvers, LongSupplier late) {
    long start = System.nanoTime();
    List<Clause> simple = simplifier.simplify(clauses);
    BooleanSupplier overdue =
        () -> {
          long spent = (System.nanoTime() - start) / 1_000_000;
          long since = late.getAsLong();
          return since < 0
              ? spent >= tuning.patientMillis()
              : Math.max(spent, since) >= tuning.hurriedMillis();
        };
    if (simple.size() > 1 && simple.size() <= tuning.solverClauses() && !overdue.getAsBoolean()) {
      Pruning pruning = new Pruning(terms, counters, simple, tuning.queryMillis());
      Background.start("summary", () -> pruning.run(solvers)).await(overdue);
      simple = simplifier.simplify(pruning.stop());
    }
    return Group.of(simple, counters, spelling);
  }
}

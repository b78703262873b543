package dev.invstream.solver;

import dev.invstream.term.Term;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * The least that a solver must offer; {@link IncrementalSolver} makes a {@link Solver} of it. Any
 * method but {@link #interrupt} and {@link #close} may throw, best a {@link BackendException}.
 */
public interface Backend {
  void add(Term formula);

  void push();

  void pop();

  /** The assumptions are Boolean variables or their negations. */
  Answer check(List<Term> literals, long limitMillis);

  Optional<Term> value(Term term);

  /** Those of the last check's literals that were needed. */
  Set<Term> core(List<Term> literals);

  String reasonUnknown();

  /** Whether it can no longer be relied on, and must be replaced before the next command. */
  default boolean isSpoiled() {
    return false;
  }

  void interrupt();

  void close();
}

package dev.invstream.solver;

import dev.invstream.term.Term;
import java.util.List;
import java.util.Optional;

/**
 * An incremental solver for one thread. Variables and sorts are declared by being used. A formula
 * that the back end cannot take makes the checks it is part of answer {@link Answer#UNKNOWN}.
 */
public interface Solver extends AutoCloseable {
  long NO_LIMIT = Long.MAX_VALUE;

  /** Closing it retracts what was added since it was opened. Scopes nest. */
  interface Scope extends AutoCloseable {
    @Override
    void close();
  }

  void add(Term formula);

  Scope push();

  /**
   * Decides the added formulas together with the assumptions, which may be any formulas. Gives up
   * after about {@code limitMillis}; the solver stays usable, and the query may be asked again.
   */
  Answer check(List<Term> assumptions, long limitMillis);

  default Answer check(List<Term> assumptions) {
    return check(assumptions, NO_LIMIT);
  }

  /**
   * After {@code SAT}, and before any other change: the value of a quantifier-free term in one
   * total model. It is a literal, an irrational number, or stores into a constant array; empty if
   * it is none of them. Functions and declared sorts have no literals: ask for the value of an
   * application, or of an equality between elements.
   */
  Optional<Term> value(Term term);

  /** After {@code UNSAT}: assumptions that suffice for it, in the order they were given. */
  List<Term> core();

  /** After {@code UNKNOWN}: why, in words for the user. */
  String reasonUnknown();

  /**
   * Asks a running check to give up, where the back end allows that. Any thread may call it at any
   * time, also after {@link #close}; with no check running it does nothing.
   */
  void interrupt();

  @Override
  void close();
}

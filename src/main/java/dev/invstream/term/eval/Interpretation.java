package dev.invstream.term.eval;

import dev.invstream.term.Term;
import org.jspecify.annotations.Nullable;

/** The meaning of declared constants and functions. */
@FunctionalInterface
public interface Interpretation {
  /**
   * The value of a variable, or of a function applied to values; null if it is not known. A value
   * is a literal, or stores of values into a constant array. For an element of a declared sort it
   * is any term of that sort, the same one for equal elements.
   */
  @Nullable Term value(Term symbol);
}

package dev.invstream.domain;

import dev.invstream.term.Rational;
import dev.invstream.term.Term;

/** One state. A dimension is a term; a Boolean one has the value 0 or 1. */
@FunctionalInterface
public interface Point {
  Rational get(Term dimension);

  default boolean isTrue(Term dimension) {
    return get(dimension).signum() != 0;
  }
}

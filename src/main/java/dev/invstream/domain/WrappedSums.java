package dev.invstream.domain;

import dev.invstream.term.Linear;
import dev.invstream.term.Rational;
import dev.invstream.term.Term;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;

/**
 * Equalities among words that hold modulo the shortest one's width: {@code a - b = c} and {@code a
 * + b - d = c} for a constant c. The pointers and the count of a queue are related so.
 */
public record WrappedSums(List<Term> words) implements Domain {
  @Override
  public Element of(Point point) {
    List<Constraint> sums = new ArrayList<>();
    for (int i = 0; i < words.size(); i++) {
      for (int j = 0; j < i; j++) {
        Linear a = Linear.summand(words.get(j));
        Linear b = Linear.summand(words.get(i));
        sums.add(through(point, a.minus(b)));
        for (Term other : words) {
          if (other != words.get(i) && other != words.get(j)) {
            sums.add(through(point, a.plus(Rational.ONE, b).minus(Linear.summand(other))));
          }
        }
      }
    }
    return new Surviving(sums);
  }

  private static Constraint through(Point point, Linear form) {
    BigInteger modulus =
        BigInteger.ONE.shiftLeft(
            form.coefficients().keySet().stream().mapToInt(Term::width).min().orElseThrow());
    return new Constraint.Divides(
        modulus,
        form.withConstant(
            Rational.of(form.evaluate(point::get).numerator().mod(modulus).negate())));
  }
}

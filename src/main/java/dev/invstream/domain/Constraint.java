package dev.invstream.domain;

import dev.invstream.term.Comparison;
import dev.invstream.term.Linear;
import dev.invstream.term.Op;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.algebra.Polynomial;
import java.math.BigInteger;
import java.util.List;

/** One conjunct of an element. */
public sealed interface Constraint {
  boolean holds(Point point);

  Term toTerm(Space space);

  static boolean allHold(List<? extends Constraint> constraints, Point point) {
    for (Constraint constraint : constraints) {
      if (!constraint.holds(point)) {
        return false;
      }
    }
    return true;
  }

  /** A Boolean dimension has a value. */
  record Literal(Term dimension, boolean value) implements Constraint {
    @Override
    public boolean holds(Point point) {
      return point.isTrue(dimension) == value;
    }

    @Override
    public Term toTerm(Space space) {
      Terms terms = space.terms();
      Term stated = value ? dimension : terms.not(dimension);
      return value || dimension.op() == Op.EQ
          ? stated
          : Comparison.of(stated).map(space::formula).orElse(stated);
    }

    Literal negate() {
      return new Literal(dimension, !value);
    }
  }

  /** Two literals agree. */
  record Same(Literal left, Literal right) implements Constraint {
    @Override
    public boolean holds(Point point) {
      return left.holds(point) == right.holds(point);
    }

    @Override
    public Term toTerm(Space space) {
      return space.terms().eq(left.toTerm(space), right.toTerm(space));
    }
  }

  /** A linear equation or inequality. */
  record Compare(Comparison comparison) implements Constraint {
    @Override
    public boolean holds(Point point) {
      return comparison.holds(point::get);
    }

    @Override
    public Term toTerm(Space space) {
      return space.formula(comparison);
    }

    public boolean isEquation() {
      return comparison.relation() == Comparison.Relation.EQ;
    }
  }

  /**
   * The modulus divides the form. Over words it is a power of two that no word is too short for.
   */
  record Divides(BigInteger modulus, Linear form) implements Constraint {
    @Override
    public boolean holds(Point point) {
      return form.evaluate(point::get).numerator().mod(modulus).signum() == 0;
    }

    @Override
    public Term toTerm(Space space) {
      return space.divides(modulus, form);
    }
  }

  /** A polynomial over integers and reals is zero. */
  record Vanishes(Polynomial polynomial) implements Constraint {
    @Override
    public boolean holds(Point point) {
      return polynomial.evaluate(point::get).signum() == 0;
    }

    @Override
    public Term toTerm(Space space) {
      Linear form = polynomial.toLinear(monomial -> monomial.toTerm(space.terms()));
      return space.formula(new Comparison(form, Comparison.Relation.EQ));
    }
  }

  /** The bits of a word under a mask are known. */
  record Bits(Term word, BigInteger mask, BigInteger bits) implements Constraint {
    @Override
    public boolean holds(Point point) {
      return point.get(word).numerator().and(mask).equals(bits);
    }

    @Override
    public Term toTerm(Space space) {
      Terms terms = space.terms();
      Term masked =
          mask.bitCount() == word.width()
              ? word
              : terms.apply(Op.BVAND, word, terms.word(mask, word.width()));
      return terms.eq(masked, terms.word(bits, word.width()));
    }
  }

  /** Where all of the guard holds, so does all of the body. */
  record Guarded(List<Literal> guard, List<Constraint> body) implements Constraint {
    @Override
    public boolean holds(Point point) {
      return !allHold(guard, point) || allHold(body, point);
    }

    @Override
    public Term toTerm(Space space) {
      return space.terms().implies(space.conjunction(guard), space.conjunction(body));
    }
  }

  /** The point is in one of the cells. */
  record AnyOf(List<List<Literal>> cells) implements Constraint {
    @Override
    public boolean holds(Point point) {
      return cells.stream().anyMatch(cell -> allHold(cell, point));
    }

    @Override
    public Term toTerm(Space space) {
      return space.terms().or(cells.stream().map(space::conjunction).toList());
    }
  }
}

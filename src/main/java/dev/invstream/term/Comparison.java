package dev.invstream.term;

import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * A linear form compared with zero, in normal form: coefficients are coprime integers, an equation
 * starts with a positive one, and over the integers a bound is tightened and never strict.
 */
public record Comparison(Linear form, Relation relation) {
  /** How the form relates to zero. */
  public enum Relation {
    EQ,
    LE,
    LT
  }

  public Comparison {
    form = form.primitive();
    if (relation == Relation.EQ) {
      form =
          !form.isConstant() && form.coefficient(form.coefficients().firstKey()).signum() < 0
              ? form.negate()
              : form;
    } else if (form.overIntegers()) {
      Rational constant = form.constant();
      form =
          form.withConstant(
              Rational.of(
                  relation == Relation.LT
                      ? constant.floor().add(BigInteger.ONE)
                      : constant.ceiling()));
      relation = Relation.LE;
    }
  }

  /** The comparison that a literal over integers or reals states; empty for a disequation. */
  public static Optional<Comparison> of(Term literal) {
    boolean negated = literal.op() == Op.NOT;
    Term atom = negated ? literal.arg(0) : literal;
    boolean equation = atom.op() == Op.EQ && atom.arg(0).sort().isNumeric() && !negated;
    if (!equation && atom.op() != Op.LE && atom.op() != Op.LT) {
      return Optional.empty();
    }
    Comparison stated =
        new Comparison(
            Linear.difference(atom.arg(0), atom.arg(1)),
            equation ? Relation.EQ : atom.op() == Op.LE ? Relation.LE : Relation.LT);
    return Optional.of(negated ? stated.complement() : stated);
  }

  /** The negation of an inequality. */
  public Comparison complement() {
    return new Comparison(form.negate(), relation == Relation.LE ? Relation.LT : Relation.LE);
  }

  /** An equation as two inequalities; an inequality as itself. */
  public List<Comparison> halves() {
    return relation == Relation.EQ
        ? List.of(new Comparison(form, Relation.LE), new Comparison(form.negate(), Relation.LE))
        : List.of(this);
  }

  public boolean holds(Function<Term, Rational> values) {
    int sign = form.evaluate(values).signum();
    return relation == Relation.EQ ? sign == 0 : relation == Relation.LE ? sign <= 0 : sign < 0;
  }

  /**
   * The comparison with each summand on the side where it is positive, as in {@code x <= y + 1}.
   */
  public Term toTerm(Terms terms) {
    Sort sort = form.overIntegers() ? Sort.INT : Sort.REAL;
    if (sort.isInt() && !form.constant().isInteger()) {
      return terms.bool(false);
    }
    SortedMap<Term, Rational> positive = new TreeMap<>(form.coefficients());
    positive.values().removeIf(coefficient -> coefficient.signum() < 0);
    Linear left = new Linear(positive, positive.isEmpty() ? form.constant() : Rational.ZERO);
    Op op = relation == Relation.EQ ? Op.EQ : relation == Relation.LE ? Op.LE : Op.LT;
    return terms.apply(op, left.toTerm(terms, sort), left.minus(form).toTerm(terms, sort));
  }
}

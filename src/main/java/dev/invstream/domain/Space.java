package dev.invstream.domain;

import dev.invstream.term.Comparison;
import dev.invstream.term.Linear;
import dev.invstream.term.Op;
import dev.invstream.term.Rational;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Between terms and numbers. A word is read as an unsigned or a signed integer, and a constraint on
 * words is written back in a width at which nothing wraps. For one thread.
 */
public final class Space {

  private final Terms terms;
  private final boolean signed;
  private final Map<Constraint, Term> formulas = new HashMap<>();

  public Space(Terms terms, boolean signed) {
    this.terms = terms;
    this.signed = signed;
  }

  public Terms terms() {
    return terms;
  }

  /** The number that a literal stands for. */
  public Rational read(Term literal) {
    return signed && literal.sort() instanceof Sort.BitVec
        ? Rational.of(literal.signed())
        : literal.value();
  }

  public Term formula(Constraint constraint) {
    if (constraint instanceof Constraint.Guarded || constraint instanceof Constraint.AnyOf) {
      return constraint.toTerm(this);
    }
    Term known = formulas.get(constraint);
    if (known == null) {
      known = constraint.toTerm(this);
      if (formulas.size() > Tuning.DEFAULT.remembered()) {
        formulas.clear();
      }
      formulas.put(constraint, known);
    }
    return known;
  }

  public Term conjunction(List<? extends Constraint> constraints) {
    List<Term> parts = new ArrayList<>(constraints.size());
    constraints.forEach(constraint -> parts.add(formula(constraint)));
    return terms.and(parts);
  }

  /** The summands must be all words or all numbers. */
  public Term formula(Comparison comparison) {
    Linear form = comparison.form();
    if (form.isConstant() || form.coefficients().firstKey().sort().isNumeric()) {
      return comparison.toTerm(terms);
    }
    boolean equation = comparison.relation() == Comparison.Relation.EQ;
    Rational least = form.evaluate(word -> extreme(word, form.coefficient(word).signum() < 0));
    Rational greatest = form.evaluate(word -> extreme(word, form.coefficient(word).signum() > 0));
    if (least.signum() > 0
        || (equation && (greatest.signum() < 0 || !form.constant().isInteger()))) {
      return terms.bool(false);
    } else if (!equation && greatest.signum() <= 0) {
      return terms.bool(true);
    }
    Linear positive = side(form, 1);
    Linear negative = side(form, -1);
    boolean constantLeft =
        positive.isConstant()
            || (!signed && !negative.isConstant() && form.constant().signum() > 0);
    Linear left = positive.withConstant(constantLeft ? form.constant() : Rational.ZERO);
    Linear right = left.minus(form);
    int width = Math.max(widthFor(left), widthFor(right));
    return terms.apply(
        equation ? Op.EQ : signed ? Op.BVSLE : Op.BVULE, sum(left, width), sum(right, width));
  }

  Term divides(BigInteger modulus, Linear form) {
    if (form.coefficients().firstKey().sort().isInt()) {
      Term remainder =
          terms.apply(
              Op.MOD,
              form.withConstant(Rational.ZERO).toTerm(terms, Sort.INT),
              terms.constant(Rational.of(modulus), Sort.INT));
      return terms.eq(
          remainder,
          terms.constant(Rational.of(form.constant().numerator().negate().mod(modulus)), Sort.INT));
    }
    int width = modulus.bitLength() - 1;
    Linear left = side(form, 1);
    return terms.eq(sum(left, width), sum(left.minus(form), width));
  }

  private static Linear side(Linear form, int sign) {
    SortedMap<Term, Rational> kept = new TreeMap<>(form.coefficients());
    kept.values().removeIf(coefficient -> coefficient.signum() != sign);
    return new Linear(kept, Rational.ZERO);
  }

  private Rational extreme(Term word, boolean greatest) {
    BigInteger limit = BigInteger.ONE.shiftLeft(word.width() - (signed ? 1 : 0));
    return Rational.of(
        greatest ? limit.subtract(BigInteger.ONE) : signed ? limit.negate() : BigInteger.ZERO);
  }

  /** The width that holds every value of a side, whose coefficients are positive. */
  private int widthFor(Linear side) {
    int bits =
        Math.max(
            side.evaluate(word -> extreme(word, true)).numerator().bitLength(),
            side.evaluate(word -> extreme(word, false)).numerator().bitLength());
    return Math.max(1, bits + (signed ? 1 : 0));
  }

  private Term sum(Linear side, int width) {
    Term sum = terms.word(BigInteger.ZERO, width);
    for (Map.Entry<Term, Rational> entry : side.coefficients().entrySet()) {
      Term word = entry.getKey();
      Term sized =
          word.width() >= width
              ? terms.extract(width - 1, 0, word)
              : terms.apply(
                  signed ? Op.SIGN_EXTEND : Op.ZERO_EXTEND,
                  List.of(width - word.width()),
                  List.of(word));
      sum =
          terms.apply(
              Op.BVADD,
              sum,
              entry.getValue().equals(Rational.ONE)
                  ? sized
                  : terms.apply(Op.BVMUL, terms.word(entry.getValue().numerator(), width), sized));
    }
    return terms.apply(Op.BVADD, sum, terms.word(side.constant().numerator(), width));
  }
}

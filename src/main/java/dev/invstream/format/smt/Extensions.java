package dev.invstream.format.smt;

import dev.invstream.format.Limits;
import dev.invstream.term.Op;
import dev.invstream.term.Operators;
import dev.invstream.term.Rational;
import dev.invstream.term.Sort;
import dev.invstream.term.SortException;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.math.BigInteger;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/**
 * Operators that only some solvers and exporters have, spelt with the standard ones. Their names
 * are not reserved.
 */
final class Extensions {
  private static final Set<String> NAMES = Set.of("pow", "^", "**", "sbv_to_int");

  private final Terms terms;

  Extensions(Terms terms) {
    this.terms = terms;
  }

  static boolean has(String name) {
    return NAMES.contains(name);
  }

  /** Throws {@link SortException} if the operands do not fit. */
  Term apply(String name, List<Term> args) {
    if (name.equals("sbv_to_int")) {
      if (args.size() != 1 || !(args.get(0).sort() instanceof Sort.BitVec)) {
        throw new SortException("'sbv_to_int' takes one bit-vector");
      }
      return signed(args.get(0));
    } else if (args.size() != 2 || !args.stream().allMatch(arg -> arg.sort().isNumeric())) {
      throw new SortException("'" + name + "' takes two numbers");
    } else if (!args.get(1).isConst() || !args.get(1).value().isInteger()) {
      throw new SortException("the exponent of '" + name + "' must be a constant whole number");
    }
    BigInteger exponent = args.get(1).value().numerator();
    Term power = power(args.get(0), exponent.abs());
    Operators operators = new Operators(terms);
    // SMT-LIB's ** stays within the integers; the others give a fraction, as in Z3.
    String reciprocal = name.equals("**") && power.sort().isInt() ? "div" : "/";
    return exponent.signum() < 0
        ? operators.apply(reciprocal, List.of(), List.of(terms.integer(1), power)).orElseThrow()
        : power;
  }

  private Term signed(Term word) {
    int width = word.width();
    Term unsigned = terms.apply(Op.BV2NAT, word);
    Term wrap = terms.constant(Rational.of(BigInteger.ONE.shiftLeft(width).negate()), Sort.INT);
    return terms.ite(
        terms.apply(Op.BVSLT, word, terms.word(BigInteger.ZERO, width)),
        terms.apply(Op.ADD, unsigned, wrap),
        unsigned);
  }

  private Term power(Term base, BigInteger exponent) {
    int limit = base.isConst() ? 4 * Limits.NUMERAL_DIGITS / bits(base.value()) : Limits.EXPONENT;
    if (exponent.compareTo(BigInteger.valueOf(limit)) > 0) {
      throw new SortException("this exponent is above the limit of " + limit);
    }
    int count = exponent.intValue();
    if (!base.isConst()) {
      return count == 0
          ? terms.constant(Rational.ONE, base.sort())
          : terms.apply(Op.MUL, Collections.nCopies(count, base));
    }
    return terms.constant(
        Rational.of(base.value().numerator().pow(count))
            .divide(Rational.of(base.value().denominator().pow(count))),
        base.sort());
  }

  private static int bits(Rational value) {
    return Math.max(value.numerator().bitLength(), value.denominator().bitLength());
  }
}

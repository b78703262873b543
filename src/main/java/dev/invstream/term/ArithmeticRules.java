package dev.invstream.term;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Constant folding over integers and reals. Division by zero is left standing, since SMT-LIB gives
 * it an arbitrary value. Null means no rule applies.
 */
final class ArithmeticRules {
  private ArithmeticRules() {}

  static @Nullable Term simplify(Terms terms, Op op, Sort sort, List<Term> args) {
    Term left = args.get(0);
    Term right = args.get(args.size() - 1);
    if (op == Op.ADD || op == Op.MUL) {
      return gather(terms, op, sort, args);
    }
    if ((op == Op.LE || op == Op.LT) && left == right) {
      return terms.bool(op == Op.LE);
    }
    if (!right.isConst()) {
      return null;
    }
    Rational b = right.value();
    if (op == Op.DIV && b.signum() != 0) {
      return terms.apply(Op.MUL, terms.constant(Rational.ONE.divide(b), sort), left);
    }
    if (!left.isConst()) {
      return null;
    }
    Rational a = left.value();
    return switch (op) {
      case LE -> terms.bool(a.compareTo(b) <= 0);
      case LT -> terms.bool(a.compareTo(b) < 0);
      case TO_REAL -> terms.constant(a, sort);
      case TO_INT -> terms.constant(Rational.of(a.floor()), sort);
      case MOD -> b.signum() == 0 ? null : terms.constant(remainder(a, b), sort);
      case IDIV ->
          b.signum() == 0 ? null : terms.constant(a.subtract(remainder(a, b)).divide(b), sort);
      default -> null;
    };
  }

  private static Rational remainder(Rational a, Rational b) {
    return Rational.of(a.numerator().mod(b.numerator().abs()));
  }

  /** Merges the literals of a sum into its last operand, those of a product into its first. */
  private static Term gather(Terms terms, Op op, Sort sort, List<Term> args) {
    Rational neutral = op == Op.ADD ? Rational.ZERO : Rational.ONE;
    Rational constant = neutral;
    List<Term> rest = new ArrayList<>(args.size());
    for (Term arg : args) {
      if (arg.isConst()) {
        constant = op == Op.ADD ? constant.add(arg.value()) : constant.multiply(arg.value());
      } else {
        rest.add(arg);
      }
    }
    if (rest.isEmpty() || (op == Op.MUL && constant.signum() == 0)) {
      return terms.constant(constant, sort);
    }
    if (!constant.equals(neutral)) {
      rest.add(op == Op.ADD ? rest.size() : 0, terms.constant(constant, sort));
    }
    return rest.size() == 1 ? rest.get(0) : terms.intern(op, sort, rest, List.of());
  }
}

package dev.invstream.engine.accelerate;

import dev.invstream.term.Op;
import dev.invstream.term.Rational;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * For how many rounds a formula is sure to hold when each variable grows by a constant in each
 * round. Every term is evaluated to a {@link Line}, which ends where a comparison turns or a
 * remainder wraps. The answer may be too small, and is never too large.
 */
final class Horizon {
  private final Terms terms;
  private final List<Term> order;
  private final Map<Term, Line> lines = new HashMap<>();

  /** The values of the arrays, whose lines are flat and tell only how long they last. */
  private final Map<Term, Term> arrays = new HashMap<>();

  private long cycle = 1;

  Horizon(Terms terms, Term formula) {
    this.terms = terms;
    order = Walk.subterms(List.of(formula));
  }

  /** {@code values} gives each variable's value in round 0, and {@code slopes} its growth. */
  long rounds(UnaryOperator<Term> values, Function<Term, Rational> slopes) {
    Line line = Line.UNKNOWN;
    cycle = 1;
    for (Term term : order) {
      if (term.isVar()) {
        Line start = literal(term, values.apply(term));
        line = wrap(new Line(start.start(), slopes.apply(term), start.rounds()), term.sort());
      } else {
        line = term.isConst() ? Line.constant(term.value()) : apply(term);
      }
      lines.put(term, line);
    }
    return line.isTrue() ? line.rounds() : 0;
  }

  /** After so many rounds of the last evaluation, its small remainders are all as they were. */
  long cycle() {
    return cycle;
  }

  private Line of(Term term) {
    return Objects.requireNonNull(lines.get(term));
  }

  private Line apply(Term term) {
    if (term.args().isEmpty()) {
      return Line.UNKNOWN;
    }
    Term left = term.arg(0);
    Line a = of(left);
    Line b = of(term.arg(term.args().size() - 1));
    Sort sort = term.sort();
    return switch (term.op()) {
      case NOT -> a.not();
      case AND, OR -> junction(term.op() == Op.OR, term.args().stream().map(this::of).toList());
      case IMPLIES -> junction(true, List.of(a.not(), b));
      case ITE -> choice(term, a);
      case EQ -> left.sort().isScalar() ? a.minus(b).isZero() : folded(term);
      case LE, BVULE -> a.minus(b).isNotPositive();
      case LT, BVULT -> b.minus(a).isNotPositive().not();
      case BVSLE -> signed(a, left).minus(signed(b, left)).isNotPositive();
      case BVSLT -> signed(b, left).minus(signed(a, left)).isNotPositive().not();
      case ADD, BVADD -> wrap(gather(term, Line::plus), sort);
      case MUL, BVMUL -> wrap(gather(term, Line::times), sort);
      case BVSUB -> wrap(a.minus(b), sort);
      case BVNEG -> wrap(a.times(Rational.MINUS_ONE), sort);
      case BVNOT -> wrap(Line.constant(Rational.MINUS_ONE).minus(a), sort);
      case TO_REAL, BV2NAT, ZERO_EXTEND, INT2BV -> wrap(a, sort);
      case SIGN_EXTEND -> wrap(signed(a, left), sort);
      case CONCAT -> a.times(power(term.arg(1).width())).plus(b);
      case EXTRACT -> wrap(quotient(a, power(term.indices().get(1))), sort);
      case TO_INT -> quotient(a, Rational.ONE);
      case MOD, BVUREM, IDIV, BVUDIV, DIV -> division(term, a, b);
      default -> folded(term);
    };
  }

  private Line gather(Term term, BinaryOperator<Line> operator) {
    return term.args().stream().map(this::of).reduce(operator).orElseThrow();
  }

  /** One decisive operand is enough, for as long as it lasts. */
  private static Line junction(boolean decisive, List<Line> operands) {
    long decided = 0;
    long undecided = Line.FOR_EVER;
    for (Line operand : operands) {
      decided = operand.isTrue() == decisive ? Math.max(decided, operand.rounds()) : decided;
      undecided = Math.min(undecided, operand.rounds());
    }
    return decided > 0 ? Line.truth(decisive, decided) : Line.truth(!decisive, undecided);
  }

  private Line choice(Term term, Line condition) {
    Term branch = term.arg(condition.isTrue() ? 1 : 2);
    if (!term.sort().isScalar()) {
      arrays.put(term, arrays.get(branch));
    }
    return of(branch).atMost(condition.rounds());
  }

  private Line division(Term term, Line dividend, Line divisor) {
    Rational by = divisor.start();
    if (!divisor.isFlat() || by.signum() == 0) {
      return folded(term);
    }
    Line result =
        switch (term.op()) {
          case MOD, BVUREM -> remainder(dividend, by.abs());
          case DIV -> dividend.times(Rational.ONE.divide(by));
          default -> quotient(dividend, by);
        };
    return result.atMost(divisor.rounds());
  }

  private Line quotient(Line dividend, Rational divisor) {
    return dividend.minus(remainder(dividend, divisor.abs())).times(Rational.ONE.divide(divisor));
  }

  private Line remainder(Line dividend, Rational modulus) {
    if (!dividend.isFlat()) {
      BigInteger own = dividend.slope().divide(modulus).denominator();
      BigInteger known = BigInteger.valueOf(cycle);
      BigInteger common = known.divide(known.gcd(own)).multiply(own);
      boolean small = common.compareTo(BigInteger.valueOf(Tuning.USED.maxPeriod())) <= 0;
      cycle = small ? common.longValue() : cycle;
    }
    return dividend.modulo(modulus);
  }

  private Line wrap(Line line, Sort sort) {
    return sort instanceof Sort.BitVec word ? remainder(line, power(word.width())) : line;
  }

  private Line signed(Line line, Term word) {
    Line half = Line.constant(power(word.width() - 1));
    return wrap(line.plus(half), word.sort()).minus(half);
  }

  private static Rational power(int exponent) {
    return Rational.of(BigInteger.ONE.shiftLeft(exponent));
  }

  /** Any operator keeps its value for as long as its operands do. */
  private Line folded(Term term) {
    List<Term> operands = new ArrayList<>();
    long rounds = Line.FOR_EVER;
    for (Term operand : term.args()) {
      Line line = of(operand);
      if (line.rounds() == 0) {
        return Line.UNKNOWN;
      }
      rounds = Math.min(rounds, line.isFlat() ? line.rounds() : 1);
      operands.add(
          operand.sort().isScalar()
              ? terms.constant(line.start(), operand.sort())
              : Objects.requireNonNull(arrays.get(operand)));
    }
    return literal(term, terms.rebuild(term, operands)).atMost(rounds);
  }

  private Line literal(Term term, Term value) {
    if (term.sort().isScalar()) {
      return value.isConst() ? Line.constant(value.value()) : Line.UNKNOWN;
    }
    arrays.put(term, value);
    return Line.constant(Rational.ZERO);
  }
}

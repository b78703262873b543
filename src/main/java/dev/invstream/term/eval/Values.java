package dev.invstream.term.eval;

import dev.invstream.term.Op;
import dev.invstream.term.Rational;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Values, and the operators that need all their operands. A value is a {@link Boolean}, a {@link
 * Rational}, an {@link ArrayValue}, or for words and declared sorts a {@link Term}; null is
 * unknown. Numbers stay out of the term factory, which would keep each one for ever.
 */
final class Values {
  private final Terms terms;

  Values(Terms terms) {
    this.terms = terms;
  }

  /** The size of Bool or of a narrow word; for other sorts, more than can be listed. */
  static long count(Sort sort) {
    if (sort instanceof Sort.BitVec word && word.width() < Integer.SIZE) {
      return 1L << word.width();
    }
    return sort.isBool() ? 2 : Long.MAX_VALUE;
  }

  static @Nullable Boolean equal(Object left, Object right, Sort sort) {
    if (sort instanceof Sort.Array array) {
      return ((ArrayValue) left).equalTo((ArrayValue) right, array);
    }
    return left.equals(right);
  }

  /** The value that a term spells. */
  static @Nullable Object of(@Nullable Term literal) {
    if (literal == null) {
      return null;
    } else if (literal.isConst()) {
      return literal.sort().isBool()
          ? literal.isTrue()
          : literal.sort().isNumeric() ? literal.value() : literal;
    } else if (literal.sort() instanceof Sort.Uninterpreted) {
      return literal;
    }
    Deque<Term> stores = new ArrayDeque<>();
    Term base = literal;
    for (; base.op() == Op.STORE; base = base.arg(0)) {
      stores.push(base);
    }
    Object elsewhere = base.op() == Op.CONST_ARRAY ? of(base.arg(0)) : null;
    if (elsewhere == null) {
      return null;
    }
    ArrayValue array = new ArrayValue(elsewhere);
    for (Term store : stores) {
      Object index = of(store.arg(1));
      Object element = of(store.arg(2));
      if (index == null || index instanceof ArrayValue || element == null) {
        return null;
      }
      array = array.with(index, element);
    }
    return array;
  }

  /** The term for a value that is not an array. */
  Term literal(Object value, Sort sort) {
    if (value instanceof Boolean truth) {
      return terms.bool(truth);
    }
    return value instanceof Rational number ? terms.constant(number, sort) : (Term) value;
  }

  /** The term's value, given those of its operands. */
  @Nullable Object apply(Term term, List<Object> operands, Interpretation interpretation) {
    Object first = operands.get(0);
    Object last = operands.get(operands.size() - 1);
    return switch (term.op()) {
      case NOT -> !(Boolean) first;
      case EQ -> equal(first, last, term.arg(0).sort());
      case LE -> ((Rational) first).compareTo((Rational) last) <= 0;
      case LT -> ((Rational) first).compareTo((Rational) last) < 0;
      case ADD, MUL -> gather(term.op(), operands);
      case DIV, IDIV, MOD -> divide(term.op(), (Rational) first, (Rational) last);
      case TO_REAL -> first;
      case TO_INT -> Rational.of(((Rational) first).floor());
      case CONST_ARRAY -> new ArrayValue(first);
      case SELECT -> ((ArrayValue) first).at(last);
      case STORE ->
          operands.get(1) instanceof ArrayValue
              ? null
              : ((ArrayValue) first).with(operands.get(1), last);
      default -> byFactory(term, operands, interpretation);
    };
  }

  private static Rational gather(Op op, List<Object> operands) {
    Rational result = (Rational) operands.get(0);
    for (int i = 1; i < operands.size(); i++) {
      Rational operand = (Rational) operands.get(i);
      result = op == Op.ADD ? result.add(operand) : result.multiply(operand);
    }
    return result;
  }

  /** SMT-LIB leaves division by zero open. */
  private static @Nullable Rational divide(Op op, Rational left, Rational right) {
    if (right.signum() == 0) {
      return null;
    } else if (op == Op.DIV) {
      return left.divide(right);
    }
    BigInteger remainder = left.numerator().mod(right.numerator().abs());
    return Rational.of(
        op == Op.MOD ? remainder : left.numerator().subtract(remainder).divide(right.numerator()));
  }

  /** The factory folds the word operators, and spells a call for the interpretation. */
  private @Nullable Object byFactory(
      Term term, List<Object> operands, Interpretation interpretation) {
    List<Term> literals = new ArrayList<>(operands.size());
    for (int i = 0; i < operands.size(); i++) {
      Object operand = operands.get(i);
      if (operand instanceof ArrayValue) {
        return null;
      }
      literals.add(literal(operand, term.arg(i).sort()));
    }
    Term folded = terms.rebuild(term, literals);
    if (term.op() == Op.APPLY) {
      return of(interpretation.value(folded));
    }
    return folded.isConst() ? of(folded) : null;
  }
}

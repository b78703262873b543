package dev.invstream.term;

import dev.invstream.term.roots.Algebraic;
import java.math.BigInteger;
import java.util.List;

/**
 * An immutable node of the term graph. Terms of one {@link Terms} are equal exactly when they are
 * the same object. They are ordered by age, so an operand comes before its parents.
 */
public final class Term implements Comparable<Term> {
  private static final Term[] NONE = {};

  final Term[] operands;

  /** The length of the longest way down to a leaf. */
  final int height;

  private final Sort sort;
  private final List<Term> args;

  /** A name, a number or a list of indices. */
  private final Object payload;

  private final Op op;
  private final int id;

  /** A bit for each operator that occurs in the term. */
  private final long operators;

  private final boolean nonlinear;

  Term(Op op, Sort sort, List<Term> args, Object payload, int id) {
    this.op = op;
    this.sort = sort;
    this.args = args;
    this.payload = payload;
    this.id = id;
    operands = args.toArray(NONE);
    long occurring = op.bit();
    boolean multiplies = multipliesUnknowns();
    int below = 0;
    for (Term operand : operands) {
      occurring |= operand.operators;
      multiplies |= operand.nonlinear;
      below = Math.max(below, operand.height + 1);
    }
    operators = occurring;
    nonlinear = multiplies;
    height = below;
  }

  /** Whether the term is made of exactly these. */
  boolean is(Op operator, Sort result, List<Term> parts, Object detail) {
    boolean same = op == operator && operands.length == parts.size();
    for (int i = 0; same && i < operands.length; i++) {
      same = operands[i] == parts.get(i);
    }
    return same
        && (payload == detail || payload.equals(detail))
        && (sort == result || sort.equals(result));
  }

  public Op op() {
    return op;
  }

  public Sort sort() {
    return sort;
  }

  public List<Term> args() {
    return args;
  }

  public Term arg(int index) {
    return operands[index];
  }

  /** A small number that no other term of the same factory has. */
  public int id() {
    return id;
  }

  /** Whether a bound variable occurs in the term, inside or outside its binder. */
  public boolean mentionsBound() {
    return mentions(Op.BOUND);
  }

  /** Whether the operator occurs in the term. It takes constant time. */
  public boolean mentions(Op operator) {
    return (operators & operator.bit()) != 0;
  }

  /** Whether it is a product of two numbers that are no literals, or a division by one. */
  public boolean multipliesUnknowns() {
    return op == Op.MUL
        ? operands.length > 2 || !operands[0].isConst()
        : (op == Op.DIV || op == Op.IDIV || op == Op.MOD) && !operands[1].isConst();
  }

  /** Whether the term or one of its subterms {@link #multipliesUnknowns}. */
  public boolean isNonlinear() {
    return nonlinear;
  }

  /** The name of a variable, without bars. */
  public String name() {
    return (String) payload;
  }

  /** The value of a literal: 0 or 1 for a Boolean, the unsigned reading for a word. */
  public Rational value() {
    return (Rational) payload;
  }

  /** The value of a {@link Op#ROOT} or of a numeric literal. */
  public Algebraic algebraic() {
    return payload instanceof Algebraic root ? root : Algebraic.of(value());
  }

  /** The unsigned reading of a bit-vector literal. */
  public BigInteger unsigned() {
    return value().numerator();
  }

  /** The two's complement reading of a bit-vector literal. */
  public BigInteger signed() {
    BigInteger bits = unsigned();
    return bits.testBit(width() - 1) ? bits.subtract(BigInteger.ONE.shiftLeft(width())) : bits;
  }

  /** The width of a bit-vector term. */
  public int width() {
    return ((Sort.BitVec) sort()).width();
  }

  /** The indices of an indexed operator; empty for any other term. */
  @SuppressWarnings("unchecked") // Terms stores no other kind of list.
  public List<Integer> indices() {
    return payload instanceof List<?> list ? (List<Integer>) list : List.of();
  }

  public boolean isVar() {
    return op() == Op.VAR;
  }

  public boolean isConst() {
    return op() == Op.CONST;
  }

  public boolean isTrue() {
    return isConst() && sort().isBool() && value().signum() != 0;
  }

  public boolean isFalse() {
    return isConst() && sort().isBool() && value().signum() == 0;
  }

  @Override
  public int compareTo(Term other) {
    return Integer.compare(id, other.id);
  }

  @Override
  public int hashCode() {
    return id;
  }

  @Override
  public String toString() {
    return SmtText.of(this);
  }
}

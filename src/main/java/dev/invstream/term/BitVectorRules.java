package dev.invstream.term;

import java.math.BigInteger;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Constant folding and neutral operands of the word operators. Null means no rule applies. */
final class BitVectorRules {
  /** How far a slice looks into its operand, so that making a term takes bounded time. */
  private static final int SLICE_DEPTH = 64;

  private BitVectorRules() {}

  static @Nullable Term simplify(
      Terms terms, Op op, Sort sort, List<Integer> indices, List<Term> args) {
    Term left = args.get(0);
    Term right = args.get(args.size() - 1);
    if (left.isConst() && right.isConst()) {
      return terms.constant(Rational.of(evaluate(op, indices, left, right)), sort);
    }
    return switch (op) {
      case EXTRACT -> slice(terms, indices.get(0), indices.get(1), left);
      case CONCAT ->
          left.op() == Op.EXTRACT
                  && right.op() == Op.EXTRACT
                  && left.arg(0) == right.arg(0)
                  && left.indices().get(1) == right.indices().get(0) + 1
              ? terms.extract(left.indices().get(0), right.indices().get(1), left.arg(0))
              : null;
      case ZERO_EXTEND, SIGN_EXTEND -> sort.equals(left.sort()) ? left : null;
      case BVNOT, BVNEG -> left.op() == op ? left.arg(0) : null;
      case BVADD, BVOR, BVXOR -> isZero(left) ? right : isZero(right) ? left : null;
      case BVSUB, BVSHL, BVLSHR, BVASHR -> isZero(right) ? left : null;
      case BVAND, BVMUL -> isZero(left) ? left : isZero(right) ? right : null;
      case BVULT, BVSLT, BVULE, BVSLE ->
          left == right ? terms.bool(op == Op.BVULE || op == Op.BVSLE) : null;
      default -> null;
    };
  }

  /** Slices the part of a concatenation, extension or slice that holds all the wanted bits. */
  private static Term slice(Terms terms, int high, int low, Term word) {
    int width = high - low + 1;
    int from = low;
    Term part = word;
    for (int depth = 0; depth < SLICE_DEPTH; depth++) {
      boolean extension = part.op() == Op.ZERO_EXTEND || part.op() == Op.SIGN_EXTEND;
      if (part.op() == Op.EXTRACT) {
        from += part.indices().get(1);
        part = part.arg(0);
      } else if (part.op() == Op.CONCAT && from >= part.arg(1).width()) {
        from -= part.arg(1).width();
        part = part.arg(0);
      } else if ((extension || part.op() == Op.CONCAT)
          && from + width <= part.arg(extension ? 0 : 1).width()) {
        part = part.arg(extension ? 0 : 1);
      } else {
        break;
      }
    }
    if (part.isConst()) {
      return terms.word(part.unsigned().shiftRight(from), width);
    }
    return part.width() == width
        ? part
        : terms.intern(
            Op.EXTRACT, new Sort.BitVec(width), List.of(part), List.of(from + width - 1, from));
  }

  private static boolean isZero(Term term) {
    return term.isConst() && term.value().signum() == 0;
  }

  /** The result before it is wrapped to its width. */
  private static BigInteger evaluate(Op op, List<Integer> indices, Term left, Term right) {
    BigInteger a = left.unsigned();
    BigInteger b = right.unsigned();
    boolean byZero = b.signum() == 0;
    return switch (op) {
      case BVNOT -> a.not();
      case BVNEG -> a.negate();
      case BVAND -> a.and(b);
      case BVOR -> a.or(b);
      case BVXOR -> a.xor(b);
      case BVADD -> a.add(b);
      case BVSUB -> a.subtract(b);
      case BVMUL -> a.multiply(b);
      case BVUDIV -> byZero ? BigInteger.ONE.negate() : a.divide(b);
      case BVUREM -> byZero ? a : a.mod(b);
      case BVSDIV ->
          byZero
              ? BigInteger.valueOf(left.signed().signum() < 0 ? 1 : -1)
              : left.signed().divide(right.signed());
      case BVSREM -> byZero ? a : left.signed().remainder(right.signed());
      case BVSMOD -> byZero ? a : floorModulo(left.signed(), right.signed());
      case BVSHL -> a.shiftLeft(distance(right));
      case BVLSHR -> a.shiftRight(distance(right));
      case BVASHR -> left.signed().shiftRight(distance(right));
      case BVULT -> truth(a.compareTo(b) < 0);
      case BVULE -> truth(a.compareTo(b) <= 0);
      case BVSLT -> truth(left.signed().compareTo(right.signed()) < 0);
      case BVSLE -> truth(left.signed().compareTo(right.signed()) <= 0);
      case CONCAT -> a.shiftLeft(right.width()).or(b);
      case EXTRACT -> a.shiftRight(indices.get(1));
      case SIGN_EXTEND -> left.signed();
      case ZERO_EXTEND, BV2NAT, INT2BV -> a;
      default -> throw new IllegalArgumentException(op + " is not a word operator");
    };
  }

  private static BigInteger floorModulo(BigInteger a, BigInteger b) {
    BigInteger remainder = a.mod(b.abs());
    return b.signum() < 0 && remainder.signum() != 0 ? remainder.add(b) : remainder;
  }

  private static int distance(Term amount) {
    return amount.unsigned().min(BigInteger.valueOf(amount.width())).intValue();
  }

  private static BigInteger truth(boolean value) {
    return value ? BigInteger.ONE : BigInteger.ZERO;
  }
}

package dev.invstream.term;

import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The sort of an application, or the reason it has none. */
final class Typing {
  private Typing() {}

  static Sort result(Op op, List<Integer> indices, List<Term> args) {
    Sort sort = indices.size() == indexCount(op) ? infer(op, indices, args) : null;
    if (sort == null) {
      boolean call = op == Op.APPLY && !args.isEmpty() && args.get(0).isVar();
      throw call
          ? mismatch(args.get(0).name(), indices, args.subList(1, args.size()))
          : mismatch(op.symbol(), indices, args);
    }
    return sort;
  }

  static SortException mismatch(String name, List<Integer> indices, List<Term> args) {
    String sorts =
        args.stream().limit(6).map(arg -> SmtText.of(arg.sort())).collect(Collectors.joining(", "));
    return new SortException(
        "'"
            + name
            + "'"
            + (indices.isEmpty() ? "" : " " + indices)
            + " cannot be applied to "
            + (sorts.isEmpty() ? "nothing" : sorts));
  }

  private static int indexCount(Op op) {
    return switch (op) {
      case EXTRACT -> 2;
      case ZERO_EXTEND, SIGN_EXTEND, INT2BV -> 1;
      default -> 0;
    };
  }

  private static @Nullable Sort infer(Op op, List<Integer> indices, List<Term> args) {
    int count = args.size();
    if (count == 0) {
      return when(op == Op.AND || op == Op.OR, Sort.BOOL);
    }
    Sort first = args.get(0).sort();
    Sort last = args.get(count - 1).sort();
    boolean alike = true;
    for (int i = 1; i < count && alike; i++) {
      alike = first.equals(args.get(i).sort());
    }
    boolean pair = count == 2 && alike;
    boolean value = !(last instanceof Sort.Signature);
    int width = first instanceof Sort.BitVec word ? word.width() : 0;
    return switch (op) {
      case NOT -> when(count == 1 && first.isBool(), first);
      case AND, OR -> when(alike && first.isBool(), first);
      case IMPLIES -> when(pair && first.isBool(), first);
      case ITE ->
          when(count == 3 && first.isBool() && value && last.equals(args.get(1).sort()), last);
      case EQ -> when(pair && value, Sort.BOOL);
      case ADD, MUL -> when(alike && first.isNumeric(), first);
      case DIV -> when(pair && first.isReal(), first);
      case IDIV, MOD -> when(pair && first.isInt(), first);
      case TO_REAL -> when(count == 1 && first.isInt(), Sort.REAL);
      case TO_INT -> when(count == 1 && first.isReal(), Sort.INT);
      case LE, LT -> when(pair && first.isNumeric(), Sort.BOOL);
      case BVNOT, BVNEG -> when(count == 1 && width > 0, first);
      case BVAND,
          BVOR,
          BVXOR,
          BVADD,
          BVSUB,
          BVMUL,
          BVUDIV,
          BVUREM,
          BVSDIV,
          BVSREM,
          BVSMOD,
          BVSHL,
          BVLSHR,
          BVASHR ->
          when(pair && width > 0, first);
      case BVULT, BVULE, BVSLT, BVSLE -> when(pair && width > 0, Sort.BOOL);
      case CONCAT ->
          count == 2 && width > 0 && last instanceof Sort.BitVec low
              ? word(width + low.width())
              : null;
      case EXTRACT ->
          count == 1 && indices.get(0) < width && indices.get(1) >= 0
              ? word(indices.get(0) - indices.get(1) + 1)
              : null;
      case ZERO_EXTEND, SIGN_EXTEND ->
          count == 1 && width > 0 && indices.get(0) >= 0 ? word(width + indices.get(0)) : null;
      case BV2NAT -> when(count == 1 && width > 0, Sort.INT);
      case INT2BV -> count == 1 && first.isInt() ? word(indices.get(0)) : null;
      case SELECT ->
          count == 2 && first instanceof Sort.Array array && array.index().equals(last)
              ? array.element()
              : null;
      case STORE ->
          when(count == 3 && first.equals(new Sort.Array(args.get(1).sort(), last)), first);
      case APPLY ->
          first instanceof Sort.Signature function
                  && function.parameters().equals(args.stream().skip(1).map(Term::sort).toList())
              ? function.result()
              : null;
      case FORALL, EXISTS -> when(count > 1 && binds(args) && last.isBool(), last);
      case LAMBDA -> when(count == 2 && binds(args) && value, new Sort.Array(first, last));
      case VAR, BOUND, CONST, ROOT, CONST_ARRAY -> null;
    };
  }

  private static boolean binds(List<Term> args) {
    return args.subList(0, args.size() - 1).stream().allMatch(arg -> arg.op() == Op.BOUND);
  }

  private static @Nullable Sort word(int width) {
    return when(width > 0, new Sort.BitVec(width));
  }

  private static @Nullable Sort when(boolean condition, Sort sort) {
    return condition ? sort : null;
  }
}

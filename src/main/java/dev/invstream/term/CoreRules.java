package dev.invstream.term;

import dev.invstream.term.eval.ArrayValues;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Local identities of the connectives, equality, arrays and binders. Null means none applies. */
final class CoreRules {
  private CoreRules() {}

  static @Nullable Term simplify(Terms terms, Op op, List<Term> args) {
    return switch (op) {
      case NOT -> negation(terms, args.get(0));
      case AND, OR -> junction(terms, op, args);
      case IMPLIES -> implication(terms, args.get(0), args.get(1));
      case ITE -> choice(terms, args.get(0), args.get(1), args.get(2));
      case EQ -> equality(terms, args.get(0), args.get(1));
      case SELECT -> read(terms, args.get(0), args.get(1));
      case FORALL, EXISTS ->
          args.get(args.size() - 1).mentionsBound() ? null : args.get(args.size() - 1);
      case LAMBDA ->
          args.get(1).mentionsBound()
              ? null
              : terms.constArray(
                  new Sort.Array(args.get(0).sort(), args.get(1).sort()), args.get(1));
      default -> null;
    };
  }

  private static @Nullable Term negation(Terms terms, Term operand) {
    if (operand.isConst()) {
      return terms.bool(operand.isFalse());
    }
    return operand.op() == Op.NOT ? operand.arg(0) : null;
  }

  private static Term junction(Terms terms, Op op, List<Term> args) {
    Term absorbing = terms.bool(op == Op.OR);
    Collection<Term> kept = args.size() > 8 ? new LinkedHashSet<>() : new ArrayList<>(args.size());
    for (Term arg : args) {
      if (arg == absorbing) {
        return absorbing;
      }
      if (!arg.isConst() && !kept.contains(arg)) {
        kept.add(arg);
      }
    }
    if (kept.size() < 2) {
      return kept.isEmpty() ? terms.bool(op == Op.AND) : kept.iterator().next();
    }
    for (Term arg : kept) {
      if (arg.op() == Op.NOT && kept.contains(arg.arg(0))) {
        return absorbing;
      }
    }
    return terms.intern(op, Sort.BOOL, List.copyOf(kept), List.of());
  }

  private static @Nullable Term implication(Terms terms, Term premise, Term conclusion) {
    if (premise.isConst() || conclusion.isConst() || premise == conclusion) {
      return terms.or(terms.not(premise), conclusion);
    }
    return null;
  }

  private static @Nullable Term choice(Terms terms, Term condition, Term then, Term otherwise) {
    if (condition.isConst() || then == otherwise) {
      return condition.isTrue() ? then : otherwise;
    }
    if (then.isTrue() || then.isFalse()) {
      return then.isTrue()
          ? terms.or(condition, otherwise)
          : terms.and(terms.not(condition), otherwise);
    }
    if (otherwise.isTrue() || otherwise.isFalse()) {
      return otherwise.isTrue() ? terms.or(terms.not(condition), then) : terms.and(condition, then);
    }
    if (condition.op() == Op.NOT) {
      return terms.apply(Op.ITE, condition.arg(0), otherwise, then);
    }
    boolean thenRepeats = then.op() == Op.ITE && then.arg(0) == condition;
    boolean otherwiseRepeats = otherwise.op() == Op.ITE && otherwise.arg(0) == condition;
    return thenRepeats || otherwiseRepeats
        ? terms.ite(
            condition,
            thenRepeats ? then.arg(1) : then,
            otherwiseRepeats ? otherwise.arg(2) : otherwise)
        : null;
  }

  private static @Nullable Term equality(Terms terms, Term left, Term right) {
    if (left == right || (left.isConst() && right.isConst())) {
      return terms.bool(left == right);
    }
    if (left.isConst()) {
      return terms.apply(Op.EQ, right, left);
    }
    if (left.sort() instanceof Sort.Array array) {
      Optional<Boolean> same = ArrayValues.equal(array, left, right);
      if (same.isPresent()) {
        return terms.bool(same.get());
      }
    }
    if (left.op() == Op.LAMBDA || right.op() == Op.LAMBDA) {
      // Said cell by cell, because only Z3 takes a lambda for an array.
      Term lambda = left.op() == Op.LAMBDA ? left : right;
      Term cell = terms.apply(Op.SELECT, lambda == left ? right : left, lambda.arg(0));
      return terms.apply(Op.FORALL, lambda.arg(0), terms.eq(cell, lambda.arg(1)));
    }
    if (right.isTrue() || right.isFalse()) {
      return right.isTrue() ? left : terms.not(left);
    }
    if (right.isConst() && left.op() == Op.ITE && left.arg(1).isConst() && left.arg(2).isConst()) {
      return terms.ite(
          left.arg(0), terms.bool(left.arg(1) == right), terms.bool(left.arg(2) == right));
    }
    return null;
  }

  private static Term read(Terms terms, Term array, Term index) {
    Term base = array;
    while (base.op() == Op.STORE
        && base.arg(1) != index
        && index.isConst()
        && base.arg(1).isConst()) {
      base = base.arg(0);
    }
    if (base.op() == Op.STORE && base.arg(1) == index) {
      return base.arg(2);
    }
    if (base.op() == Op.CONST_ARRAY) {
      return base.arg(0);
    }
    return terms.intern(
        Op.SELECT, ((Sort.Array) array.sort()).element(), List.of(base, index), List.of());
  }
}

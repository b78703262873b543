package dev.invstream.term.roots;

import dev.invstream.term.Op;
import dev.invstream.term.Rational;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.List;
import java.util.Optional;

/** Exact folding of operations on numbers of which some are irrational. */
public final class RootRules {
  private RootRules() {}

  /** Whether all operands are numbers, and one at least is irrational. */
  public static boolean apply(List<Term> args) {
    boolean irrational = false;
    for (int i = 0; i < args.size(); i++) {
      Op op = args.get(i).op();
      if (op != Op.ROOT && op != Op.CONST) {
        return false;
      }
      irrational |= op == Op.ROOT;
    }
    return irrational;
  }

  /** The result; empty for a division by zero, and past the limits of {@link Algebraic}. */
  public static Optional<Term> fold(Terms terms, Op op, List<Term> args) {
    Algebraic left = args.get(0).algebraic();
    Algebraic right = args.get(args.size() - 1).algebraic();
    return switch (op) {
      case EQ -> Optional.of(terms.bool(left.compareTo(right) == 0));
      case LE -> Optional.of(terms.bool(left.compareTo(right) <= 0));
      case LT -> Optional.of(terms.bool(left.compareTo(right) < 0));
      case TO_INT -> Optional.of(terms.constant(Rational.of(left.floor()), Sort.INT));
      case DIV -> right.reciprocal().flatMap(left::multiply).map(terms::real);
      case ADD, MUL -> {
        Optional<Algebraic> result = Optional.of(left);
        for (Term arg : args.subList(1, args.size())) {
          result = result.flatMap(op == Op.ADD ? arg.algebraic()::add : arg.algebraic()::multiply);
        }
        yield result.map(terms::real);
      }
      default -> Optional.empty();
    };
  }
}

package dev.invstream.term;

import dev.invstream.term.roots.Algebraic;
import dev.invstream.term.roots.RootRules;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The factory of terms: checks sorts, folds constants, applies a few local identities and shares
 * equal terms. Each call takes time linear in its operands' number, so nested conjunctions are not
 * flattened. Safe for several threads.
 */
public final class Terms {
  private final Interner table = new Interner();
  private final AtomicInteger freshNames = new AtomicInteger();
  private final Term no = intern(Op.CONST, Sort.BOOL, List.of(), Rational.ZERO);
  private final Term yes = intern(Op.CONST, Sort.BOOL, List.of(), Rational.ONE);

  /** The variable with this name and sort; with a {@link Sort.Signature}, a function. */
  public Term var(String name, Sort sort) {
    return intern(Op.VAR, sort, List.of(), name);
  }

  /** A new variable. Its name has a bar in it, which no symbol of a model can have. */
  public Term fresh(String hint, Sort sort) {
    return var(hint + "|" + freshNames.getAndIncrement(), sort);
  }

  /** A new variable for one binder. As no two binders share one, substitution cannot capture. */
  public Term bound(String hint, Sort sort) {
    return intern(Op.BOUND, sort, List.of(), hint + "|" + freshNames.getAndIncrement());
  }

  public Term bool(boolean value) {
    return value ? yes : no;
  }

  public Term integer(long value) {
    return constant(Rational.of(value), Sort.INT);
  }

  /** The word whose value is {@code value} modulo 2 to the {@code width}. */
  public Term word(BigInteger value, int width) {
    boolean fits = value.signum() >= 0 && value.bitLength() <= width;
    BigInteger bits =
        fits ? value : value.and(BigInteger.ONE.shiftLeft(width).subtract(BigInteger.ONE));
    return intern(Op.CONST, new Sort.BitVec(width), List.of(), Rational.of(bits));
  }

  /** The literal of a scalar sort; any value but 0 is true, and words wrap. */
  public Term constant(Rational value, Sort sort) {
    if (!sort.isScalar() || !(sort.isReal() || value.isInteger())) {
      throw new SortException(value + " is not of sort " + SmtText.of(sort));
    }
    if (sort instanceof Sort.BitVec word) {
      return word(value.numerator(), word.width());
    }
    return sort.isBool() ? bool(value.signum() != 0) : intern(Op.CONST, sort, List.of(), value);
  }

  /** A literal if the number is rational, else a {@link Op#ROOT}. */
  public Term real(Algebraic number) {
    return number
        .rational()
        .map(value -> constant(value, Sort.REAL))
        .orElseGet(() -> intern(Op.ROOT, Sort.REAL, List.of(), number));
  }

  /** The constant at this position of an enumeration. */
  public Term member(Sort.Enumeration sort, int position) {
    return intern(Op.CONST, sort, List.of(), Rational.of(position));
  }

  public Term constructor(Sort.Struct sort) {
    return var(sort.constructor(), new Sort.Signature(sort.fields(), sort));
  }

  public Term selector(Sort.Struct sort, int field) {
    return var(
        sort.selectors().get(field), new Sort.Signature(List.of(sort), sort.fields().get(field)));
  }

  public Term constArray(Sort.Array sort, Term element) {
    if (!sort.element().equals(element.sort())) {
      throw new SortException(
          "a constant " + SmtText.of(sort) + " cannot hold " + SmtText.of(element.sort()));
    }
    return intern(Op.CONST_ARRAY, sort, List.of(element), List.of());
  }

  /** Zero, false, or an array of them; empty for a sort without literals. */
  public Optional<Term> zero(Sort sort) {
    if (sort instanceof Sort.Array array && array.uninterpreted().isEmpty()) {
      return zero(array.element()).map(element -> constArray(array, element));
    }
    return sort.isScalar() ? Optional.of(constant(Rational.ZERO, sort)) : Optional.empty();
  }

  /** The array with these cells at the indices 0, 1, 2 and so on, and the first elsewhere. */
  public Term table(Sort.Array sort, List<Term> cells) {
    Term array = constArray(sort, cells.get(0));
    for (int i = 1; i < cells.size(); i++) {
      if (cells.get(i) != cells.get(0)) {
        array = apply(Op.STORE, array, constant(Rational.of(i), sort.index()), cells.get(i));
      }
    }
    return array;
  }

  public Term not(Term formula) {
    return apply(Op.NOT, formula);
  }

  public Term and(Term... formulas) {
    return apply(Op.AND, formulas);
  }

  public Term and(Collection<Term> formulas) {
    return apply(Op.AND, List.copyOf(formulas));
  }

  public Term or(Term... formulas) {
    return apply(Op.OR, formulas);
  }

  public Term or(Collection<Term> formulas) {
    return apply(Op.OR, List.copyOf(formulas));
  }

  public Term implies(Term premise, Term conclusion) {
    return apply(Op.IMPLIES, premise, conclusion);
  }

  /** An implication that keeps its shape even if a side is constant, as Horn solvers need. */
  public Term clause(Term body, Term head) {
    return intern(Op.IMPLIES, Sort.BOOL, List.of(body, head), List.of());
  }

  public Term ite(Term condition, Term then, Term otherwise) {
    return apply(Op.ITE, condition, then, otherwise);
  }

  /** Equality; two functions are equal when they agree on all arguments. */
  public Term eq(Term left, Term right) {
    if (!(left.sort() instanceof Sort.Signature signature) || !signature.equals(right.sort())) {
      return apply(Op.EQ, left, right);
    }
    List<Term> operands = new ArrayList<>();
    signature.parameters().forEach(sort -> operands.add(bound("x", sort)));
    operands.add(eq(call(left, operands), call(right, operands)));
    return apply(Op.FORALL, operands);
  }

  public Term le(Term left, Term right) {
    return apply(Op.LE, left, right);
  }

  public Term lt(Term left, Term right) {
    return apply(Op.LT, left, right);
  }

  public Term extract(int high, int low, Term word) {
    return apply(Op.EXTRACT, List.of(high, low), List.of(word));
  }

  public Term call(Term function, List<Term> arguments) {
    List<Term> operands = new ArrayList<>(List.of(function));
    operands.addAll(arguments);
    return apply(Op.APPLY, operands);
  }

  public Term apply(Op op, Term... args) {
    return apply(op, List.of(), List.of(args));
  }

  public Term apply(Op op, List<Term> args) {
    return apply(op, List.of(), args);
  }

  /**
   * Applies an operator. AND, OR, ADD and MUL take any number of operands, the others their usual
   * one, two or three. Integers and reals do not mix.
   *
   * @throws SortException if the operands do not fit
   */
  public Term apply(Op op, List<Integer> indices, List<Term> args) {
    Sort sort = Typing.result(op, indices, args);
    Term exact = RootRules.apply(args) ? RootRules.fold(this, op, args).orElse(null) : null;
    if (exact != null) {
      return exact;
    }
    Term simpler =
        switch (op) {
          case NOT, AND, OR, IMPLIES, ITE, EQ, SELECT, STORE, FORALL, EXISTS, LAMBDA, APPLY ->
              CoreRules.simplify(this, op, args);
          case ADD, MUL, DIV, IDIV, MOD, TO_REAL, TO_INT, LE, LT ->
              ArithmeticRules.simplify(this, op, sort, args);
          default -> BitVectorRules.simplify(this, op, sort, indices, args);
        };
    return simpler != null ? simpler : intern(op, sort, args, List.copyOf(indices));
  }

  /** The term with its operands replaced. */
  public Term rebuild(Term term, List<Term> args) {
    if (args.equals(term.args())) {
      return term;
    }
    return term.op() == Op.CONST_ARRAY
        ? constArray((Sort.Array) term.sort(), args.get(0))
        : apply(term.op(), term.indices(), args);
  }

  Term intern(Op op, Sort sort, List<Term> args, Object payload) {
    return table.intern(op, sort, args, payload);
  }
}

package dev.invstream.format.smt;

import dev.invstream.format.InputException;
import dev.invstream.format.Source;
import dev.invstream.term.Rational;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.roots.Algebraic;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** Reads {@code (root-obj POLYNOMIAL INDEX)}: a sum of monomials in x, and which real root. */
public final class RootObjects {
  private final Source source;
  private final Literals literals;

  private RootObjects(Source source, Literals literals) {
    this.source = source;
    this.literals = literals;
  }

  /** The number that a solver has written as text; empty if it is anything else. */
  public static Optional<Term> parse(Terms terms, String text) {
    try {
      return Optional.of(
          TermReader.over(terms, List.of(), Source.of("value", text), ignored -> {})
              .readWhole(Sort.REAL));
    } catch (InputException e) {
      return Optional.empty();
    }
  }

  static Algebraic read(Source source, Literals literals, SExpr list) throws InputException {
    if (list.size() != 3) {
      throw source.error(list.offset(), "expected (root-obj POLYNOMIAL INDEX)");
    }
    List<Rational> coefficients =
        new ArrayList<>(Collections.nCopies(Algebraic.MAX_DEGREE + 1, Rational.ZERO));
    RootObjects reader = new RootObjects(source, literals);
    SExpr sum = list.get(1);
    for (SExpr monomial : sum.head().equals("+") ? operands(sum) : List.of(sum)) {
      reader.add(monomial, coefficients);
    }
    return Algebraic.root(coefficients, literals.index(list.get(2)))
        .orElseThrow(
            () ->
                source.error(
                    list.offset(),
                    "the polynomial has no such root, or is above the limit of "
                        + Algebraic.MAX_BITS
                        + " bits"));
  }

  private static List<SExpr> operands(SExpr list) {
    return list.items().subList(1, list.size());
  }

  private void add(SExpr monomial, List<Rational> coefficients) throws InputException {
    Rational coefficient = Rational.ONE;
    long degree = 0;
    for (SExpr signed : monomial.head().equals("*") ? operands(monomial) : List.of(monomial)) {
      boolean negated = signed.head().equals("-") && signed.size() == 2;
      SExpr factor = negated ? signed.get(1) : signed;
      coefficient = negated ? coefficient.negate() : coefficient;
      if (isX(factor)) {
        degree++;
      } else if (factor.head().equals("^") && factor.size() == 3 && isX(factor.get(1))) {
        degree += literals.index(factor.get(2));
      } else {
        coefficient = coefficient.multiply(literals.number(factor).value());
      }
    }
    if (degree > Algebraic.MAX_DEGREE) {
      throw source.error(
          monomial.offset(), "this degree is above the limit of " + Algebraic.MAX_DEGREE);
    }
    coefficients.set((int) degree, coefficients.get((int) degree).add(coefficient));
  }

  private static boolean isX(SExpr atom) {
    return atom.isSymbol() && atom.text().equals("x");
  }
}

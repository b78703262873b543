package dev.invstream.solver.guard;

import dev.invstream.term.Linear;
import dev.invstream.term.Op;
import dev.invstream.term.Rational;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Case splits that let branch and bound end on formulas with {@code to_int}. Each real is a whole
 * part and a fraction (Weispfenning, ISSAC'99). In a linear atom the fractions add up to little, so
 * only a few values of the whole parts' sum leave its truth open. Solvers branch on single
 * variables, which are unbounded; these tautologies make them branch on the sum.
 */
final class FloorSplits {
  private final Terms terms;
  private final Set<Term> seen = new HashSet<>();

  /** Whole parts count in steps of one over this, which the first {@code to_int} suggests. */
  private @Nullable Rational scale;

  FloorSplits(Terms terms) {
    this.terms = terms;
  }

  /** The splits for those atoms of the formulas that have had none yet. */
  List<Term> of(List<Term> formulas) {
    List<Term> fresh =
        Walk.subterms(formulas).stream()
            .filter(term -> !term.mentionsBound() && seen.add(term))
            .toList();
    if (scale == null) {
      scale =
          fresh.stream()
              .filter(term -> term.op() == Op.TO_INT)
              .flatMap(floor -> Linear.of(floor.arg(0)).coefficients().values().stream())
              .map(Rational::abs)
              .findFirst()
              .orElse(Rational.ONE);
    }
    List<Term> splits = new ArrayList<>();
    for (Term term : fresh) {
      for (Linear difference : differences(term)) {
        split(difference, scale).ifPresent(splits::add);
      }
    }
    seen.addAll(Walk.subterms(splits));
    return splits;
  }

  /** The sums over reals whose sign matters to the term. */
  private static List<Linear> differences(Term term) {
    if (term.args().isEmpty() || !term.arg(term.args().size() - 1).sort().isReal()) {
      return List.of();
    }
    return switch (term.op()) {
      case EQ, LE, LT -> List.of(Linear.difference(term.arg(0), term.arg(1)));
      case ITE ->
          List.of(Linear.difference(term, term.arg(1)), Linear.difference(term, term.arg(2)));
      case TO_INT -> {
        Linear fraction = Linear.difference(term.arg(0), term);
        yield List.of(fraction, fraction.minus(Linear.of(Rational.ONE)));
      }
      default -> List.of();
    };
  }

  private Optional<Term> split(Linear difference, Rational step) {
    Linear whole = Linear.of(Rational.ZERO);
    Rational least = difference.constant();
    Rational most = least;
    for (Map.Entry<Term, Rational> summand : difference.coefficients().entrySet()) {
      Term part = summand.getKey();
      Rational factor = summand.getValue();
      if (part.sort().isReal()) {
        part = terms.apply(Op.TO_INT, terms.apply(Op.MUL, terms.constant(step, Sort.REAL), part));
        factor = factor.divide(step);
        least = factor.signum() < 0 ? least.add(factor) : least;
        most = factor.signum() > 0 ? most.add(factor) : most;
      }
      whole = whole.plus(factor, Linear.summand(part));
    }
    if (whole.coefficients().size() < 2) {
      return Optional.empty();
    }
    Linear integral = whole.primitive();
    Term first = whole.coefficients().firstKey();
    Rational ratio = integral.coefficient(first).divide(whole.coefficient(first));
    BigInteger from = most.multiply(ratio).negate().ceiling();
    BigInteger to = least.multiply(ratio).negate().floor();
    if (to.subtract(from).compareTo(BigInteger.valueOf(Tuning.DEFAULT.widestSplit())) > 0) {
      return Optional.empty();
    }
    Term sum = integral.toTerm(terms, Sort.INT);
    List<Term> cases =
        new ArrayList<>(List.of(terms.lt(sum, integer(from)), terms.lt(integer(to), sum)));
    for (BigInteger value = from; value.compareTo(to) <= 0; value = value.add(BigInteger.ONE)) {
      cases.add(terms.eq(sum, integer(value)));
    }
    return Optional.of(terms.or(cases));
  }

  private Term integer(BigInteger value) {
    return terms.constant(Rational.of(value), Sort.INT);
  }
}

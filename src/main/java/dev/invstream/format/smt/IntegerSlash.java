package dev.invstream.format.smt;

import dev.invstream.format.InputException;
import dev.invstream.format.Source;
import dev.invstream.term.Term;
import java.util.List;
import java.util.Optional;

/**
 * The meaning of {@code /} between integers. SMT-LIB divides reals with it, but pySMT and the tools
 * built on it also print integer division so.
 */
public final class IntegerSlash {
  private final Source source;
  private final boolean truncates;
  private final boolean hasReals;
  private int firstQuotient = -1;
  private int firstFraction = -1;

  /** With {@code truncates} it is {@code div}. */
  public IntegerSlash(Source source, boolean truncates) {
    this.source = source;
    this.truncates = truncates;
    hasReals = source.text().contains("Real");
  }

  /** Whether this application of {@code /} is read as {@code div}. */
  boolean isDiv(SExpr application, List<Term> args) {
    if (!args.stream().allMatch(arg -> arg.sort().isInt())) {
      return false;
    }
    // Where there are reals, (/ 1 2) is how every tool writes a half.
    if (hasReals && application.items().stream().skip(1).allMatch(IntegerSlash::isNumeral)) {
      firstFraction = firstFraction < 0 ? application.offset() : firstFraction;
      return false;
    }
    firstQuotient = firstQuotient < 0 ? application.offset() : firstQuotient;
    return truncates;
  }

  private static boolean isNumeral(SExpr text) {
    SExpr magnitude = text.size() == 2 && text.head().equals("-") ? text.get(1) : text;
    return magnitude.kind() == SExpr.Kind.NUMBER || Literals.isNegativeNumber(magnitude.text());
  }

  /** The first place where the other reading may have been meant. */
  public Optional<String> warning() {
    if (truncates && firstFraction >= 0) {
      return Optional.of(
          source.warning(
              firstFraction,
              "'/' between numerals is read as a fraction, since the model has reals; write div for integer division"));
    }
    return truncates || firstQuotient < 0
        ? Optional.empty()
        : Optional.of(
            source.warning(
                firstQuotient,
                "'/' between integers is read as real division; if it is integer division, as pySMT writes it, give --integer-slash"));
  }

  /** The error, with the remedy if it may come from reading an integer division as a real one. */
  public InputException explain(InputException error) {
    return !truncates && firstQuotient >= 0 && error.reason().contains("Real")
        ? error.withAdvice("if '/' is integer division, as pySMT writes it, give --integer-slash")
        : error;
  }
}

package dev.invstream.format.smt;

import dev.invstream.format.InputException;
import dev.invstream.format.Limits;
import dev.invstream.format.Source;
import dev.invstream.term.Rational;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.math.BigInteger;
import java.util.List;

/** Numbers and words, within the limits. */
final class Literals {
  private final Source source;
  private final Terms terms;

  Literals(Source source, Terms terms) {
    this.source = source;
    this.terms = terms;
  }

  /** Whether a symbol is a negative number as some tools print it, such as {@code -3}. */
  static boolean isNegativeNumber(String word) {
    return word.length() > 1 && word.charAt(0) == '-' && Character.isDigit(word.charAt(1));
  }

  Term number(SExpr atom) throws InputException {
    String text = atom.text();
    int dot = text.indexOf('.');
    requireDigits(
        atom, text.substring(text.startsWith("-") ? 1 : 0, dot < 0 ? text.length() : dot), 10);
    if (dot >= 0) {
      requireDigits(atom, text.substring(dot + 1), 10);
    }
    return terms.constant(Rational.parse(text), dot < 0 ? Sort.INT : Sort.REAL);
  }

  Term bits(SExpr atom) throws InputException {
    boolean hex = atom.text().charAt(1) == 'x';
    String digits = atom.text().substring(2);
    requireDigits(atom, digits, hex ? 16 : 2);
    int width = width(atom, (long) digits.length() * (hex ? 4 : 1));
    return terms.word(new BigInteger(digits, hex ? 16 : 2), width);
  }

  /** {@code (_ bv5 8)}. */
  Term indexedWord(SExpr list) throws InputException {
    if (list.size() != 3 || !list.get(1).text().startsWith("bv")) {
      throw source.error(list.offset(), "expected a literal such as (_ bv5 8)");
    }
    String digits = list.get(1).text().substring(2);
    requireDigits(list.get(1), digits, 10);
    return terms.word(new BigInteger(digits), width(list.get(2), index(list.get(2))));
  }

  int index(SExpr atom) throws InputException {
    requireDigits(atom, atom.text(), 10);
    if (atom.text().length() > 9) {
      throw source.error(atom.offset(), "this index is above the limit of 999999999");
    }
    return Integer.parseInt(atom.text());
  }

  int width(SExpr where, long width) throws InputException {
    if (width < 1 || width > Limits.BIT_WIDTH) {
      throw source.error(
          where.offset(),
          "a width of " + width + " bits is outside the limits of 1 to " + Limits.BIT_WIDTH);
    }
    return (int) width;
  }

  /** Refuses what folding has made too large. */
  Term bounded(SExpr where, Term term) throws InputException {
    if (term.sort() instanceof Sort.BitVec word) {
      width(where, word.width());
    } else if (term.sort().isNumeric()) {
      for (Term part : term.isConst() ? List.of(term) : term.args()) {
        if (part.isConst()
            && Math.max(
                    part.value().numerator().bitLength(), part.value().denominator().bitLength())
                > 4L * Limits.NUMERAL_DIGITS) {
          throw tooLong(where);
        }
      }
    }
    return term;
  }

  private void requireDigits(SExpr atom, String digits, int radix) throws InputException {
    if (radix == 10 && digits.length() > Limits.NUMERAL_DIGITS) {
      throw tooLong(atom);
    }
    boolean valid = !digits.isEmpty();
    for (int i = 0; i < digits.length() && valid; i++) {
      valid = digits.charAt(i) < 128 && Character.digit(digits.charAt(i), radix) >= 0;
    }
    if (!valid) {
      throw source.error(
          atom.offset(),
          "expected a number, found " + (atom.isList() ? "a list" : Source.quote(atom.text())));
    }
  }

  private InputException tooLong(SExpr where) {
    return source.error(
        where.offset(),
        "this number is longer than the limit of " + Limits.NUMERAL_DIGITS + " digits");
  }
}

package dev.invstream.summary;

import dev.invstream.format.infix.Infix;
import dev.invstream.term.Op;
import dev.invstream.term.Rational;
import dev.invstream.term.SmtText;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * Writes literals in SMT-LIB and for people: {@code 0 <= x <= 10}, {@code i < n}, {@code k = 2 *
 * i}. It remembers them, so the end of a long stream finds most already written.
 */
final class Spelling {
  private final Terms terms;
  final Literals literals;
  private final UnaryOperator<Term> decode;
  private final Map<Literal, Phrase> phrases = new HashMap<>();
  private final Map<Term, Phrase> summands = new HashMap<>();

  /** The subjects that are known to be numbers or words in the model as it is written. */
  private final Set<Subject> numeric = new HashSet<>();

  /**
   * A formula both ways.
   *
   * @param loose whether the text needs parentheses in a conjunction
   */
  record Phrase(String smt, String text, boolean loose) {
    String tight() {
      return loose ? "(" + text + ")" : text;
    }
  }

  Spelling(Terms terms, Literals literals, UnaryOperator<Term> decode) {
    this.decode = decode;
    this.terms = terms;
    this.literals = literals;
  }

  static Phrase all(List<Phrase> parts) {
    return parts.size() == 1 ? parts.get(0) : junction("and", " && ", parts, false);
  }

  static Phrase any(List<Phrase> parts) {
    return parts.isEmpty()
        ? new Phrase("false", "false", false)
        : parts.size() == 1 ? parts.get(0) : junction("or", " || ", parts, true);
  }

  private static Phrase junction(
      String smtName, String operator, List<Phrase> parts, boolean loose) {
    StringJoiner smt = new StringJoiner(" ", "(" + smtName + " ", ")");
    StringJoiner text = new StringJoiner(operator);
    for (Phrase part : parts) {
      smt.add(part.smt());
      text.add(part.tight());
    }
    return new Phrase(smt.toString(), text.toString(), loose);
  }

  List<Phrase> of(List<Literal> several) {
    List<Phrase> spelt = new ArrayList<>(several.size());
    for (Literal literal : several) {
      spelt.add(phrases.computeIfAbsent(literal, key -> spell(literals.asCompared(key))));
    }
    return spelt;
  }

  private Phrase spell(Literal literal) {
    Subject subject = literal.subject();
    if (!numeric.contains(subject)) {
      Term formula = literal.toTerm(terms);
      Term written = decode.apply(formula);
      if (subject.isBoolean() || written != formula) {
        return plain(written);
      }
      numeric.add(subject);
    }
    Values values = literal.values();
    Rational excluded = subject.point(values.complement());
    if (excluded != null && !literal.isPoint()) {
      return new Phrase(smt(literal), equation(subject, "!=", excluded), false);
    }
    List<Values.Interval> intervals = values.intervals();
    if (intervals.size() == 1) {
      return new Phrase(smt(literal), range(literal, intervals.get(0)), false);
    }
    List<Values.Interval> gaps = values.hull().meet(values.complement()).intervals();
    if (gaps.stream().allMatch(gap -> subject.point(gap) != null)
        && intervals.stream().anyMatch(interval -> subject.point(interval) == null)) {
      List<String> parts = new ArrayList<>();
      if (!values.hull().isAll()) {
        parts.add(range(literal, values.hull().intervals().get(0)));
      }
      gaps.forEach(
          gap -> parts.add(equation(subject, "!=", Objects.requireNonNull(subject.point(gap)))));
      return new Phrase(smt(literal), String.join(" && ", parts), false);
    }
    return new Phrase(
        smt(literal),
        intervals.stream()
            .map(interval -> range(literal, interval))
            .collect(Collectors.joining(" || ")),
        true);
  }

  private Phrase plain(Term term) {
    return new Phrase(
        SmtText.of(term),
        Infix.of(term),
        term.op() == Op.OR || term.op() == Op.IMPLIES || term.op().isBinder());
  }

  private Phrase summand(Term term) {
    return summands.computeIfAbsent(term, this::plain);
  }

  /** A closed range of numbers is one chain, which no term can be. */
  private String smt(Literal literal) {
    Subject subject = literal.subject();
    List<Values.Interval> intervals = literal.values().intervals();
    Values.Interval only = intervals.get(0);
    Rational low = subject.low(only);
    Rational high = subject.high(only);
    if (subject.isWord()
        || intervals.size() > 1
        || literal.strictBelow(only)
        || literal.strictAbove(only)
        || literal.isPoint()
        || (subject.size > 1 && (low == null || high == null))) {
      return SmtText.of(literal.toTerm(terms));
    }
    Sort sort = subject.discrete ? Sort.INT : Sort.REAL;
    return "(<= "
        + (low == null ? "" : SmtText.of(terms.constant(low, sort)) + " ")
        + summand(subject.size == 1 ? subject.first : subject.form.toTerm(terms, sort)).smt()
        + (high == null ? "" : " " + SmtText.of(terms.constant(high, sort)))
        + ")";
  }

  private String range(Literal literal, Values.Interval interval) {
    Subject subject = literal.subject();
    Rational point = subject.point(interval);
    Rational low = subject.low(interval);
    Rational high = subject.high(interval);
    if (point != null) {
      return equation(subject, "=", point);
    } else if (low == null) {
      return bound(subject, 1, Objects.requireNonNull(high), literal.strictAbove(interval));
    } else if (high == null) {
      return bound(subject, -1, low.negate(), literal.strictBelow(interval));
    }
    boolean sum = subject.size > 1;
    String negative = side(subject, -1, sum, " - ");
    return low
        + less(subject, literal.strictBelow(interval), sum)
        + side(subject, 1, sum, " + ")
        + (negative.isEmpty() ? "" : " - " + negative)
        + less(subject, literal.strictAbove(interval), sum)
        + high;
  }

  private String equation(Subject subject, String operator, Rational value) {
    boolean sum = computes(subject, value);
    return side(subject, 1, sum, " + ")
        + " "
        + operator
        + " "
        + plus(side(subject, -1, sum, " + "), value);
  }

  /** {@code sign * subject <= limit}, with each summand on the side where it is positive. */
  private String bound(Subject subject, int sign, Rational limit, boolean strict) {
    boolean twoSided =
        subject.form.coefficients().values().stream().anyMatch(factor -> factor.signum() < 0);
    if (twoSided && subject.discrete && limit.equals(Rational.MINUS_ONE)) {
      return bound(subject, sign, Rational.ZERO, true);
    }
    boolean sum = computes(subject, limit);
    String left = side(subject, sign, sum, " + ");
    String right = side(subject, -sign, sum, " + ");
    return left.isEmpty() || (twoSided && limit.signum() < 0)
        ? plus(left, limit.negate()) + less(subject, strict, sum) + right
        : left + less(subject, strict, sum) + plus(right, limit);
  }

  /** Whether comparing the subject with the number takes any arithmetic. */
  private static boolean computes(Subject subject, Rational number) {
    return subject.size > 2
        || (subject.size == 2
            && (number.signum() != 0
                || !subject.form.coefficients().containsValue(Rational.ONE)
                || !subject.form.coefficients().containsValue(Rational.MINUS_ONE)));
  }

  private static String less(Subject subject, boolean strict, boolean sum) {
    return (strict ? " <" : " <=")
        + (!subject.isWord() || sum ? " " : subject.signed ? "s " : "u ");
  }

  private static String plus(String sum, Rational number) {
    return sum.isEmpty()
        ? number.toString()
        : number.signum() == 0 ? sum : sum + (number.signum() < 0 ? " - " : " + ") + number.abs();
  }

  /** The summands of one sign. In a sum, words are marked as integers, since it does not wrap. */
  private String side(Subject subject, int sign, boolean sum, String operator) {
    StringJoiner side = new StringJoiner(operator);
    subject
        .form
        .coefficients()
        .forEach(
            (term, factor) -> {
              if (factor.signum() == sign) {
                String text = summand(term).text();
                boolean scaled = !factor.abs().equals(Rational.ONE);
                if (subject.isWord() && sum) {
                  text = (subject.signed ? "int(" : "nat(") + text + ")";
                } else if (scaled && (term.op() == Op.MOD || term.op() == Op.IDIV)) {
                  text = "(" + text + ")";
                }
                side.add(scaled ? factor.abs() + " * " + text : text);
              }
            });
    return side.toString();
  }
}

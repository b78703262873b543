package dev.invstream.summary;

import dev.invstream.term.Linear;
import dev.invstream.term.Op;
import dev.invstream.term.Rational;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads atoms as literals, so that all bounds on one sum meet in one subject. */
final class Literals {
  private static final Values TRUE = Values.atLeast(Rational.ONE);

  private final Terms terms;
  private final int nesting;
  private final Map<Term, Subject> singles = new HashMap<>();
  private final Map<Linear, Subject> sums = new HashMap<>();
  private final Map<Linear, Subject> signedSums = new HashMap<>();
  private final Map<Term, Literal> known = new HashMap<>();
  private final Set<Subject> comparedSigned = new HashSet<>();
  private int subjects;

  Literals(Terms terms, int nesting) {
    this.terms = terms;
    this.nesting = nesting;
  }

  Literal of(Term formula) {
    return of(formula, nesting);
  }

  private Literal of(Term formula, int depth) {
    Literal literal = known.get(formula);
    if (literal == null) {
      literal = read(formula, depth);
      known.put(formula, literal);
    }
    return literal;
  }

  private Literal read(Term formula, int depth) {
    return switch (formula.op()) {
      case CONST ->
          new Literal(single(terms.bool(true)), formula.isTrue() ? Values.ALL : Values.NONE);
      case NOT -> of(formula.arg(0), depth).negate();
      case AND, OR -> depth == 0 ? opaque(formula) : junction(formula, depth - 1);
      case LE, LT -> compare(formula, Linear.difference(formula.arg(0), formula.arg(1)), false);
      case BVULE, BVULT -> compare(formula, wordDifference(formula, false), false);
      case BVSLE, BVSLT -> compare(formula, wordDifference(formula, true), true);
      case EQ -> equation(formula);
      default -> opaque(formula);
    };
  }

  private Literal opaque(Term formula) {
    return new Literal(single(formula), TRUE);
  }

  /** A conjunction or disjunction is one literal if all its operands have one subject. */
  private Literal junction(Term formula, int depth) {
    Literal first = of(formula.arg(0), depth);
    Values values = first.values();
    for (Term operand : formula.args()) {
      Literal next = of(operand, depth);
      if (!next.subject().equals(first.subject())) {
        return opaque(formula);
      }
      values = formula.op() == Op.AND ? values.meet(next.values()) : values.join(next.values());
    }
    return new Literal(first.subject(), values);
  }

  private Literal equation(Term formula) {
    Sort sort = formula.arg(0).sort();
    if (sort.isNumeric()) {
      return compare(formula, Linear.difference(formula.arg(0), formula.arg(1)), false);
    } else if (!(sort instanceof Sort.BitVec)) {
      return opaque(formula);
    }
    Linear unsigned = wordDifference(formula, false);
    if (!overVariables(unsigned)) {
      Linear signed = wordDifference(formula, true);
      if (overVariables(signed)) {
        return compare(formula, signed, true);
      }
    }
    return compare(formula, unsigned, false);
  }

  private static boolean overVariables(Linear form) {
    return form.coefficients().keySet().stream().allMatch(Term::isVar);
  }

  private Linear wordDifference(Term atom, boolean signed) {
    return number(atom.arg(0), signed, nesting).minus(number(atom.arg(1), signed, nesting));
  }

  /** The integer that a word stands for. An operation that may wrap is a summand of its own. */
  private static Linear number(Term word, boolean signed, int depth) {
    Op op = word.op();
    if (word.isConst()) {
      return Linear.of(Rational.of(signed ? word.signed() : word.unsigned()));
    } else if (depth > 0 && op == (signed ? Op.SIGN_EXTEND : Op.ZERO_EXTEND)) {
      return number(word.arg(0), signed, depth - 1);
    }
    Linear whole = Linear.summand(word);
    if (depth == 0 || !(op == Op.BVADD || op == Op.BVSUB || op == Op.BVMUL)) {
      return whole;
    }
    Linear left = number(word.arg(0), signed, depth - 1);
    Linear right = number(word.arg(1), signed, depth - 1);
    Linear exact =
        switch (op) {
          case BVADD -> left.plus(Rational.ONE, right);
          case BVSUB -> left.minus(right);
          default -> left.isConstant() ? right.times(left.constant()) : whole;
        };
    boolean fits =
        Subject.extreme(exact, signed, false).compareTo(Subject.extreme(whole, signed, false)) >= 0
            && Subject.extreme(exact, signed, true).compareTo(Subject.extreme(whole, signed, true))
                <= 0;
    return fits ? exact : whole;
  }

  /** The atom, which compares the difference of its sides with zero. */
  private Literal compare(Term atom, Linear difference, boolean signed) {
    Op op = atom.op();
    boolean strict = op == Op.LT || op == Op.BVULT || op == Op.BVSLT;
    if (difference.isConstant()) {
      int sign = difference.constant().signum();
      return of(terms.bool(op == Op.EQ ? sign == 0 : strict ? sign < 0 : sign <= 0));
    }
    Linear form = difference.primitive();
    boolean upper = form.coefficient(form.coefficients().firstKey()).signum() > 0;
    form = upper ? form : form.negate();
    Rational bound = form.constant().negate();
    Values values =
        op == Op.EQ
            ? Values.only(bound)
            : new Values(upper, List.of(new Values.Cut(bound, upper != strict)));
    Subject subject = subject(form.withConstant(Rational.ZERO), signed);
    if (signed && subject.size == 1) {
      // One subject serves both readings of a word, so that their bounds merge.
      Subject unsigned = single(subject.first);
      comparedSigned.add(unsigned);
      return new Literal(unsigned, subject.reread(values, unsigned));
    }
    return new Literal(subject, subject.normal(values));
  }

  private Subject subject(Linear form, boolean signed) {
    return !signed && form.coefficients().size() == 1
        ? single(form.coefficients().firstKey())
        : (signed ? signedSums : sums)
            .computeIfAbsent(form, key -> new Subject(key, signed, subjects++));
  }

  /** The subject that is just this term. */
  Subject single(Term term) {
    return singles.computeIfAbsent(
        term, key -> new Subject(Linear.summand(key), false, subjects++));
  }

  /**
   * The literal to show: on a word that was compared as signed, in that reading if it is no longer.
   */
  Literal asCompared(Literal literal) {
    Subject unsigned = literal.subject();
    if (!comparedSigned.contains(unsigned)) {
      return literal;
    }
    Subject signed = subject(unsigned.form, true);
    Values values = unsigned.reread(literal.values(), signed);
    return values.intervals().size() <= literal.values().intervals().size()
        ? new Literal(signed, values)
        : literal;
  }
}

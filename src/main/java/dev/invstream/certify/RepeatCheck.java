package dev.invstream.certify;

import dev.invstream.system.StateVariable;
import dev.invstream.system.Trace;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Op;
import dev.invstream.term.Rational;
import dev.invstream.term.Sort;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * That the steps of a repeat follow one another, whatever their number: the values are linear in
 * the number of the round, so one query asks for a round that goes wrong.
 */
final class RepeatCheck {
  private final TransitionSystem system;
  private final Terms terms;
  private final Trace.Stretch stretch;

  /** Counts from 0. It is a word unless numbers change, so that finite models stay finite. */
  final Term round;

  RepeatCheck(TransitionSystem system, Trace.Stretch stretch) {
    this.system = system;
    this.stretch = stretch;
    terms = system.terms();
    boolean words = stretch.add().keySet().stream().noneMatch(term -> term.sort().isNumeric());
    round = terms.fresh("round", words ? new Sort.BitVec(Long.SIZE) : Sort.INT);
  }

  /** That the formula holds in {@link #round}, at a step whose offset is in the half-open range. */
  Term holdsBetween(Term formula, long from, long to) {
    int period = stretch.pattern().size();
    List<Term> cases = new ArrayList<>();
    for (int phase = 0; phase < period; phase++) {
      long least = Math.floorDiv(from - phase + period - 1, period);
      long most = Math.floorDiv(to - phase - 1, period);
      if (least <= most) {
        Op atMost = round.sort().isInt() ? Op.LE : Op.BVULE;
        cases.add(
            terms.and(
                terms.apply(atMost, terms.constant(Rational.of(least), round.sort()), round),
                terms.apply(atMost, round, terms.constant(Rational.of(most), round.sort())),
                at(phase).apply(formula)));
      }
    }
    return terms.or(cases);
  }

  /** That the formula holds in no round. */
  Term never(Term formula) {
    Term any = terms.bound("round", round.sort());
    Term instance = new Substitution(terms, Map.of(round, any)).apply(formula);
    return terms.apply(Op.FORALL, any, terms.not(instance));
  }

  private Substitution at(int phase) {
    Map<Term, Term> values = new HashMap<>();
    stretch.step(terms, phase).forEach((term, value) -> values.put(term, inRound(term, value)));
    Map<Term, Term> after = stretch.step(terms, phase + 1L);
    for (StateVariable variable : system.state()) {
      Term value = Objects.requireNonNull(after.get(variable.current()));
      values.put(variable.next(), inRound(variable.current(), value));
    }
    return new Substitution(terms, values);
  }

  private Term inRound(Term variable, Term start) {
    Term amount = stretch.add().get(variable);
    if (amount == null) {
      return start;
    } else if (variable.sort().isNumeric()) {
      Term rounds = variable.sort().isInt() ? round : terms.apply(Op.TO_REAL, round);
      return terms.apply(Op.ADD, start, terms.apply(Op.MUL, amount, rounds));
    }
    int width = variable.width();
    Term rounds =
        round.sort().isInt()
            ? terms.apply(Op.INT2BV, List.of(width), List.of(round))
            : width <= Long.SIZE
                ? terms.extract(width - 1, 0, round)
                : terms.apply(Op.ZERO_EXTEND, List.of(width - Long.SIZE), List.of(round));
    return terms.apply(Op.BVADD, start, terms.apply(Op.BVMUL, amount, rounds));
  }
}

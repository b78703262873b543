package dev.invstream.engine.accelerate;

import dev.invstream.system.StateVariable;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Linear;
import dev.invstream.term.Op;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Any number of rounds of a loop as one move, from any state. Each symbol is linear in the round.
 * So is each term, while the comparisons and quotients below it stay as they are, and those stay as
 * they are throughout if they are the same in the first round and in the last.
 */
final class Closure {
  private final TransitionSystem system;
  private final Terms terms;
  private final Loop loop;

  /** How each step of a round differs from the first. */
  private final List<Map<Term, Term>> offsets;

  Closure(TransitionSystem system, Loop loop) {
    this.system = system;
    this.loop = loop;
    terms = system.terms();
    offsets =
        loop.pattern().stream()
            .map(step -> Loop.changes(terms, loop.pattern().get(0), step))
            .toList();
  }

  /** The same for two loops that make the same changes, wherever their rounds begin. */
  static Set<Map<Term, Term>> moves(Terms terms, Loop loop) {
    return IntStream.range(0, loop.period())
        .mapToObj(phase -> Loop.changes(terms, loop.pattern().get(phase), loop.after(terms, phase)))
        .collect(Collectors.toSet());
  }

  /**
   * That {@code rounds} rounds, each step of which satisfies {@code move}, lead to the next state.
   */
  Term formula(Term move, Term rounds) {
    Term zero = terms.integer(0);
    Term lastRound = terms.apply(Op.ADD, rounds, terms.integer(-1));
    List<Term> parts = new ArrayList<>(List.of(terms.le(zero, lastRound)));
    for (StateVariable variable : system.state()) {
      parts.add(terms.eq(variable.next(), at(variable.current(), 0, rounds)));
    }
    List<Term> subterms = Walk.subterms(List.of(move));
    for (int phase = 0; phase < loop.period(); phase++) {
      Substitution first = in(phase, zero);
      Substitution second = in(phase, terms.integer(1));
      Substitution last = in(phase, lastRound);
      parts.add(first.apply(move));
      for (Term term : subterms) {
        for (Term witness : witnesses(term, first, second)) {
          parts.add(terms.eq(first.apply(witness), last.apply(witness)));
        }
      }
    }
    return terms.and(parts);
  }

  /** What must stay the same for the term to be linear, given that its operands are. */
  private List<Term> witnesses(Term term, Substitution first, Substitution second) {
    List<Term> numbers =
        term.args().stream().filter(arg -> arg.sort().isNumeric() && !arg.isConst()).toList();
    if (numbers.isEmpty()) {
      return List.of();
    }
    Term left = term.arg(0);
    Term right = term.arg(term.args().size() - 1);
    return switch (term.op()) {
      case ADD, ITE, TO_REAL -> List.of();
      case LE, LT, TO_INT -> List.of(term);
      case EQ -> List.of(terms.le(left, right), terms.le(right, left));
      case MUL -> {
        List<Term> moving =
            numbers.stream().filter(arg -> first.apply(arg) != second.apply(arg)).toList();
        yield moving.subList(Math.min(1, moving.size()), moving.size());
      }
      case MOD, IDIV -> {
        if (!right.isConst() || right.value().signum() == 0) {
          yield numbers;
        }
        Linear slope = Linear.difference(second.apply(left), first.apply(left));
        yield slope.isConstant() && slope.constant().divide(right.value()).isInteger()
            ? List.of()
            : List.of(terms.apply(Op.IDIV, left, right));
      }
      default -> numbers;
    };
  }

  private Substitution in(int phase, Term round) {
    boolean wraps = phase + 1 == loop.period();
    Term nextRound = wraps ? terms.apply(Op.ADD, round, terms.integer(1)) : round;
    Map<Term, Term> values = new HashMap<>();
    system.variables().forEach(variable -> values.put(variable, at(variable, phase, round)));
    for (StateVariable variable : system.state()) {
      values.put(variable.next(), at(variable.current(), wraps ? 0 : phase + 1, nextRound));
    }
    return new Substitution(terms, values);
  }

  private Term at(Term variable, int phase, Term round) {
    Term value = shifted(variable, variable, phase);
    Term amount = loop.add().get(variable);
    if (amount == null) {
      return value;
    }
    Term rounds = variable.sort().isInt() ? round : terms.apply(Op.TO_REAL, round);
    return terms.apply(Op.ADD, value, terms.apply(Op.MUL, amount, rounds));
  }

  private Term shifted(Term symbol, Term start, int phase) {
    Term offset = offsets.get(phase).get(symbol);
    if (offset == null || !Loop.isAmount(offset)) {
      return offset == null ? start : offset;
    }
    return terms.apply(offset.sort().isNumeric() ? Op.ADD : Op.BVADD, start, offset);
  }

  /** Adds so many rounds to the prefix, beginning with this step. */
  void unfold(Prefix prefix, Map<Term, Term> start, long rounds) {
    List<Map<Term, Term>> pattern = new ArrayList<>();
    for (int phase = 0; phase < loop.period(); phase++) {
      Map<Term, Term> step = new LinkedHashMap<>();
      for (Map.Entry<Term, Term> entry : start.entrySet()) {
        step.put(entry.getKey(), shifted(entry.getKey(), entry.getValue(), phase));
      }
      pattern.add(step);
      prefix.add(step);
    }
    prefix.follow(new Loop(pattern, loop.add()), (rounds - 1) * loop.period());
  }
}

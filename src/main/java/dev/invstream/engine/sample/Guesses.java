package dev.invstream.engine.sample;

import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Rational;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;

/**
 * The random choices of a run. Each run has its own scale of numbers, and its own habits: choices
 * that it nearly always makes the same way. Such runs go to the corners of the state space, which
 * uniform choices never reach, and corners are what a hull is made of.
 */
final class Guesses {
  private final Terms terms;
  private final Random random;
  private final Map<Sort, List<Term>> constants;
  private int scale;
  private int habits;
  private int salt;

  Guesses(TransitionSystem system, int seed) {
    terms = system.terms();
    random = new Random(seed);
    constants =
        Walk.subterms(system.formulas()).stream()
            .filter(Term::isConst)
            .collect(Collectors.groupingBy(Term::sort));
    startRun();
  }

  void startRun() {
    scale = pick(Tuning.DEFAULT.scales());
    habits = pick(List.of(0, 0, 8, 14, 15));
    salt = random.nextInt();
  }

  int below(int bound) {
    return random.nextInt(bound);
  }

  <T> T pick(List<T> options) {
    return options.get(below(options.size()));
  }

  /** One of {@code bound} ways on from a term: often the one that this run always takes there. */
  int branch(Term at, int bound) {
    return below(16) < habits ? (((at.id() ^ salt) * 0x9E3779B1) >>> 16) % bound : below(bound);
  }

  /** Mostly a small number; else a constant of the model, a neighbour of one, or any word. */
  Term value(Term variable) {
    Sort sort = variable.sort();
    if (sort.isBool()) {
      return terms.bool(branch(variable, 2) == 0);
    } else if (!sort.isScalar()) {
      return terms.zero(sort).orElseThrow();
    }
    return switch (branch(variable, 16)) {
      case 0 -> constants.containsKey(sort) ? near(pick(constants.get(sort))) : number(scale, sort);
      case 1 ->
          sort instanceof Sort.BitVec word
              ? terms.word(new BigInteger(word.width(), random), word.width())
              : number(-1, sort);
      case 2, 3 -> number(-1 - below(scale), sort);
      case 4, 5, 6 -> number(0, sort);
      default -> number(below(scale + 1), sort);
    };
  }

  /** The number itself, or one close to it. */
  Term near(Term number) {
    int distance = below(3) == 0 ? 0 : below(2) == 0 ? 1 : 1 + below(scale);
    return terms.constant(
        number.value().add(Rational.of(below(2) == 0 ? distance : -distance)), number.sort());
  }

  private Term number(int value, Sort sort) {
    return terms.constant(Rational.of(value), sort);
  }
}

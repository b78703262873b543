package dev.invstream.engine.quantified;

import dev.invstream.aig.Aig;
import dev.invstream.domain.quantified.Clause;
import dev.invstream.domain.quantified.Literal;
import dev.invstream.sat.IntList;
import dev.invstream.term.Term;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * IC3 with quantified clauses for lemmas (Karbyshev, Bjørner, Itzhaky, Rinetzky and Shoham, CAV
 * 2015), on the instances up to a bound. Blocking a state blocks all that contain a copy of it.
 */
final class Frames {
  private final Term property;
  private final Supplier<Instance> instances;
  private final List<Clause> guesses;

  /** The last frame in which each lemma holds. Frame 0 is the initial states. */
  private final Map<Clause, Integer> levels = new LinkedHashMap<>();

  /** Each is to hold one frame earlier than the one under it, and the lowest in the last frame. */
  private final Deque<Clause> obligations = new ArrayDeque<>();

  private Instance instance;
  private long pastWork;
  private int last;

  /** How far the search has come. */
  enum Status {
    OPEN,
    /** The {@link #invariant} proves the property up to the bound. */
    INDUCTIVE,
    /** The property fails within {@link #depth} steps, or the vocabulary cannot prove it. */
    STUCK
  }

  /** The guesses become lemmas as far as they hold. */
  Frames(Term property, Supplier<Instance> instances, List<Clause> guesses) {
    this.property = property;
    this.instances = instances;
    this.guesses = guesses;
    instance = instances.get();
  }

  Instance instance() {
    return instance;
  }

  long work() {
    return pastWork + instance.work();
  }

  int depth() {
    return last + 1;
  }

  List<Clause> invariant() {
    return from(last);
  }

  /** Does a small part of the search. */
  Status advance() {
    if (instance.isCluttered()) {
      pastWork = work();
      instance = instances.get();
    }
    if (last == 0 && !instance.initial.entails(new IntList(), instance.at(property, 0))) {
      return Status.STUCK;
    }
    int level = last - obligations.size();
    Clause goal = obligations.peek();
    if (goal == null
        ? instance.step.entails(frame(level), instance.at(property, 1))
        : instance.step.entails(frame(level), goal, true)) {
      if (goal == null) {
        return propagate();
      }
      learn(generalize(obligations.pop(), level), level + 1);
      return Status.OPEN;
    }
    obligations.push(instance.layout.excluding(instance.step.smallest()));
    return level > 0 && holdsAtFirst(obligations.element()) ? Status.OPEN : Status.STUCK;
  }

  private List<Clause> from(int level) {
    return levels.entrySet().stream()
        .filter(lemma -> lemma.getValue() >= level)
        .map(Map.Entry::getKey)
        .toList();
  }

  private IntList frame(int level) {
    return level == 0
        ? instance.step.premises(instance.at(instance.protocol.system().init(), 0), List.of())
        : instance.step.premises(instance.at(property, 0), from(level));
  }

  private boolean holdsAtFirst(Clause clause) {
    return instance.initial.entails(new IntList(), clause);
  }

  private boolean follows(IntList frame, Clause clause) {
    return holdsAtFirst(clause) && instance.step.entails(frame, clause, true);
  }

  /** Drops variables, then literals, then equalities, from a clause that was just entailed. */
  private Clause generalize(Clause blocked, int level) {
    IntList frame = frame(level);
    Clause clause = core(blocked, frame);
    for (int variable = clause.sorts().size() - 1; variable >= 0; variable--) {
      List<Literal> literals = clause.literals();
      int dropped = variable;
      Clause fewer = clause.keeping(i -> !literals.get(i).arguments().contains(dropped));
      if (fewer.sorts().size() < clause.sorts().size() && follows(frame, fewer)) {
        clause = core(fewer, frame);
      }
    }
    for (boolean equalities : List.of(false, true)) {
      for (int i = clause.literals().size() - 1; i >= 0; i--) {
        int dropped = i;
        if (i < clause.literals().size() && clause.literals().get(i).isEquality() == equalities) {
          Clause shorter = clause.keeping(other -> other != dropped);
          clause = follows(frame, shorter) ? core(shorter, frame) : clause;
        }
      }
    }
    return clause.canonical();
  }

  /** The literals that the last entailment used, and those that the initial states need. */
  private Clause core(Clause clause, IntList frame) {
    BitSet used = instance.step.usedLiterals();
    if (used.cardinality() == clause.literals().size()) {
      return clause;
    }
    if (!holdsAtFirst(clause.keeping(used::get)) && holdsAtFirst(clause)) {
      used.or(instance.initial.usedLiterals());
    }
    Clause core = clause.keeping(used::get);
    // With fewer variables it also speaks of smaller instances, where it has not been asked.
    return core.sorts().size() == clause.sorts().size() || follows(frame, core) ? core : clause;
  }

  private void learn(Clause lemma, int level) {
    int reached = level;
    while (reached < last && instance.step.entails(frame(reached), lemma, true)) {
      reached++;
    }
    levels.merge(lemma, reached, Math::max);
  }

  private Status propagate() {
    if (last++ == 0) {
      guesses.stream()
          .filter(guess -> follows(frame(0), guess))
          .forEach(guess -> levels.put(guess, 1));
    }
    dropImplied();
    for (int level = 1; level < last; level++) {
      IntList frame = frame(level);
      for (Map.Entry<Clause, Integer> lemma : levels.entrySet()) {
        if (lemma.getValue() == level && instance.step.entails(frame, lemma.getKey())) {
          lemma.setValue(level + 1);
        }
      }
      if (!levels.containsValue(level)) {
        last = level;
        return Status.INDUCTIVE;
      }
    }
    return Status.OPEN;
  }

  private void dropImplied() {
    for (Clause lemma : levels.keySet().stream().sorted(Clause.SIMPLEST.reversed()).toList()) {
      List<Clause> others = new ArrayList<>(from(levels.getOrDefault(lemma, 0)));
      others.removeIf(other -> Clause.SIMPLEST.compare(other, lemma) > 0 || other.equals(lemma));
      if (instance.state.entails(instance.state.premises(Aig.TRUE, others), lemma)) {
        levels.remove(lemma);
        instance.state.forget(lemma);
        instance.step.forget(lemma);
      }
    }
  }
}

package dev.invstream.engine.quantified;

import dev.invstream.aig.Aig;
import dev.invstream.domain.quantified.Clause;
import dev.invstream.domain.quantified.ClauseSet;
import dev.invstream.engine.Context;
import dev.invstream.sat.IntList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * One stage of the quantified domain: from the states of random runs, it joins initial states and
 * successors until its clauses are inductive on all instances up to the stage's bound.
 */
final class Ascent {
  private static final int CHECKPOINT_EVERY = 1024;

  private final Context context;
  private final Instance instance;
  private final List<Clause> proved;
  private final ClauseSet element;

  /** Clauses that follow from the proved ones, and those that hold in the initial states. */
  private final Set<Clause> known = new HashSet<>();

  private final Set<Clause> initially = new HashSet<>();
  private int candidates;
  private int rounds;

  Ascent(Context context, Instance instance, Tuning.Stage stage, List<Clause> proved) {
    this.context = context;
    this.instance = instance;
    this.proved = proved;
    element = new ClauseSet(instance.layout, stage.literals(), stage.variables(), this::count);
  }

  private void count() {
    if (++candidates > Tuning.USED.maxCandidates()) {
      throw new TooLarge();
    } else if (candidates % CHECKPOINT_EVERY == 0) {
      context.resources().checkpoint();
    }
  }

  /** The clauses of the fixpoint, less those that follow from simpler ones or the proved ones. */
  List<Clause> fixpoint() {
    Set<BitSet> points = new RandomRuns(instance, context.resources().seed()).states();
    while (true) {
      element.join(points);
      List<Clause> basis = basis();
      IntList premises =
          instance.step.premises(instance.at(context.problem().assumption(), 0), proved);
      basis.forEach(clause -> premises.add(instance.step.premise(clause)));
      points = new LinkedHashSet<>();
      List<Clause> broken = new ArrayList<>();
      rounds++;
      for (Clause clause : basis) {
        requireWorkLeft();
        if (initially.add(clause) && !instance.initial.entails(new IntList(), clause)) {
          points.add(instance.initial.counterexample());
        } else if (!instance.step.entails(premises, clause)) {
          points.add(instance.step.counterexample());
        } else {
          continue;
        }
        instance.state.forget(clause);
        broken.add(clause);
      }
      broken.forEach(instance.step::forget);

      if (points.isEmpty()) {
        return basis;
      }
    }
  }

  int rounds() {
    return rounds;
  }

  private List<Clause> basis() {
    List<Clause> basis = new ArrayList<>();
    IntList premises = instance.state.premises(Aig.TRUE, proved);
    for (Clause clause : element.clauses()) {
      requireWorkLeft();
      if (known.contains(clause)) {
        continue;
      }
      if (!instance.state.entails(premises, clause)) {
        basis.add(clause);
        premises.add(instance.state.premise(clause));
      } else if (basis.stream().noneMatch(instance.state::used)) {
        known.add(clause);
      }
    }
    return basis;
  }

  private void requireWorkLeft() {
    if (instance.work() > Tuning.USED.maxWork()) {
      throw new TooLarge();
    }
  }
}

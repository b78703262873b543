package dev.invstream.engine.quantified;

import dev.invstream.domain.quantified.Vocabulary;
import java.util.List;

/**
 * The numbers of the quantified engines.
 *
 * @param stages of the quantified domain, in their order
 * @param firstBound the elements of each sort that IC3 starts with
 * @param maxBound no instance has more elements of a sort
 * @param maxGround the most ground subterms, or bits of a state, in one instance
 * @param maxOrbit a clause that is tried is assumed in full if that takes up to so many literals
 * @param spareGates an instance is built anew once the clauses tried on it have left so many gates
 * @param runs how many random runs seed a stage
 * @param runLength the steps of each
 * @param maxCandidates a stage is given up after trying so many clauses
 * @param maxWork or after so much work of the SAT core, in variables of all its queries
 * @param maxDepth the longest counterexample that is looked for once IC3 has given up
 * @param maxConflicts of one query of the SAT core; beyond, the instance is given up
 * @param reductionWork of the SAT core, for dropping clauses from a proof
 * @param confirmMillis for the SMT solver to confirm one formula under one action
 */
record Tuning(
    List<Stage> stages,
    int firstBound,
    int maxBound,
    int maxGround,
    int maxOrbit,
    int spareGates,
    int runs,
    int runLength,
    int maxCandidates,
    long maxWork,
    int maxDepth,
    int maxConflicts,
    long reductionWork,
    long confirmMillis) {
  static final Tuning USED =
      new Tuning(
          List.of(
              new Stage(Vocabulary.Level.ATOMS, 2, 3, 3),
              new Stage(Vocabulary.Level.ATOMS, 3, 3, 3),
              new Stage(Vocabulary.Level.PROJECTIONS, 2, 3, 3),
              new Stage(Vocabulary.Level.ATOMS, 3, 4, 4),
              new Stage(Vocabulary.Level.PROJECTIONS, 3, 3, 3),
              new Stage(Vocabulary.Level.ATOMS, 4, 4, 4)),
          2,
          8,
          1_000_000,
          1500,
          200_000,
          24,
          24,
          1_000_000,
          200_000_000,
          30,
          100_000,
          3_000_000,
          2000);

  /** Clauses up to a size, found on the instances with up to {@code bound} elements of a sort. */
  record Stage(Vocabulary.Level level, int literals, int variables, int bound) {}
}

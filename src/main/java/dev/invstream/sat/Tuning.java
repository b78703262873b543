package dev.invstream.sat;

/**
 * The numbers of the SAT core.
 *
 * @param conflictsBeforeHeap after how many conflicts a query orders its variables exactly, not by
 *     buckets
 * @param conflictsPerPulse how often a query asks whether to give up
 * @param restartUnit the conflicts that one unit of Luby's sequence stands for
 * @param firstReduction after how many conflicts learnt clauses are first forgotten
 * @param reductionGrowth how much longer each interval is than the one before
 * @param keptGlue the glue up to which a learnt clause is never forgotten
 * @param decay what is left of a variable's activity after a conflict
 * @param minimizationDepth how far the minimization of a clause follows reasons
 */
record Tuning(
    int conflictsBeforeHeap,
    int conflictsPerPulse,
    int restartUnit,
    int firstReduction,
    int reductionGrowth,
    int keptGlue,
    double decay,
    int minimizationDepth) {
  static final Tuning USED = new Tuning(100, 64, 100, 2000, 200, 2, 0.95, 100);
}

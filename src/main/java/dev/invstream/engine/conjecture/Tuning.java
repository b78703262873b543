package dev.invstream.engine.conjecture;

/**
 * The numbers of the search for proofs of conjectures.
 *
 * @param firstQueries the queries of the first attempt at a conjecture
 * @param growth the factor by which each further attempt gets more
 * @param maxCost no attempt is made whose queries, times the conjecture's place in its list, exceed
 *     this
 * @param totalQueries the engine ends after so many queries, or the time that they stand for
 * @param millisPerQuery an attempt also ends when it has had this much time for each query it may
 *     ask
 * @param maxWaiting the most conjectures that are taken from one list
 * @param maxK the deepest k-induction
 * @param inductionMillis the time for k-induction on one list
 */
record Tuning(
    long firstQueries,
    int growth,
    long maxCost,
    long totalQueries,
    long millisPerQuery,
    int maxWaiting,
    int maxK,
    long inductionMillis) {
  static final Tuning USED = new Tuning(150, 4, 10_000, 10_000, 2, 24, 3, 200);
}

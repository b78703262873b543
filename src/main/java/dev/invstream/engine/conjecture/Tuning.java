package dev.invstream.engine.conjecture;

/**
 * The numbers of the search for proofs of conjectures.
 *
 * @param firstQueries the queries of the first attempt at a conjecture
 * @param growth the factor by which each further attempt gets more
 * @param attempts how many attempts a conjecture gets
 * @param millisPerQuery an attempt also ends when it has had this much time for each query it may
 *     ask
 * @param maxWaiting the most conjectures that are taken from one list
 * @param maxK the deepest k-induction
 * @param inductionMillis the time for k-induction on one list
 */
record Tuning(
    long firstQueries,
    int growth,
    int attempts,
    long millisPerQuery,
    int maxWaiting,
    int maxK,
    long inductionMillis) {
  static final Tuning USED = new Tuning(150, 4, 4, 2, 24, 3, 200);
}

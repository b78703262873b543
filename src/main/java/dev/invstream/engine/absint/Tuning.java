package dev.invstream.engine.absint;

/**
 * The abstract interpreter's tunable numbers.
 *
 * @param effort how long things may take
 * @param sizes how large things may get
 */
record Tuning(Effort effort, Sizes sizes) {
  static final Tuning DEFAULT =
      new Tuning(
          new Effort(
              /* turnQueries= */ 600,
              /* turnMillis= */ 300,
              /* turns= */ 24,
              /* backwardTurns= */ 4,
              /* backwardRounds= */ 8,
              /* queryMillis= */ 150,
              /* scopeQueries= */ 250,
              /* firstTest= */ 32,
              /* firstProgramTest= */ 6,
              /* testQueries= */ 150,
              /* testMillis= */ 20_000,
              /* sampleOperations= */ 2_500_000,
              /* sampleStates= */ 1500,
              /* sparseRetries= */ 6),
          new Sizes(
              /* cells= */ 1500,
              /* unsampledCells= */ 200,
              /* listedCells= */ 16,
              /* phases= */ 4,
              /* guards= */ 6,
              /* modulus= */ 10,
              /* enumeration= */ 8,
              /* splits= */ 48,
              /* relationalSplits= */ 10,
              /* seeds= */ 160,
              /* candidates= */ 1500,
              /* conjectures= */ 60,
              /* descendingCells= */ 12,
              /* unslicedData= */ 12));

  /**
   * Work is counted in queries and operations. Times only guard against slow queries.
   *
   * @param turnQueries a stage makes way for the others after so many queries
   * @param turnMillis or after so long
   * @param turns a stage that is not stable after so many turns is given up
   * @param backwardTurns the same for the backward analysis
   * @param backwardRounds how often it alternates with the forward one
   * @param queryMillis the first limit of one query; a stage doubles it when it runs out
   * @param scopeQueries old assumptions slow a solver down, so they go after so many queries
   * @param firstTest conjuncts are first tested for inductiveness after so many joins
   * @param firstProgramTest in a program, not before this turn
   * @param testQueries the queries of one such test, and of a descending pass
   * @param testMillis the limit for candidates that are expected to pass
   * @param sampleOperations the sampler's work
   * @param sampleStates the states that it collects at most
   * @param sparseRetries the queries spent on one point that keeps equations sparse
   */
  record Effort(
      int turnQueries,
      long turnMillis,
      int turns,
      int backwardTurns,
      int backwardRounds,
      long queryMillis,
      int scopeQueries,
      int firstTest,
      int firstProgramTest,
      int testQueries,
      long testMillis,
      long sampleOperations,
      int sampleStates,
      int sparseRetries) {}

  /**
   * Limits on what a stage tracks.
   *
   * @param cells a stage with more cells is given up
   * @param unsampledCells so is one with this many more than four times those that runs came to
   * @param listedCells a location with more is published as one disjunction, and a program with
   *     more locations has no stage for them alone
   * @param phases the disjuncts of a cell, in the stages that tell apart how it was entered
   * @param guards the conditions that split one location
   * @param modulus a remainder by at most this splits a location by its value
   * @param enumeration so does a variable with at most this many values in the samples
   * @param splits the predicates that each get a pair of cells of equalities and intervals
   * @param relationalSplits the same for the other domains
   * @param seeds the samples that are joined into one element
   * @param candidates the conjuncts that are tested together
   * @param conjectures those that are handed to the other engines at once
   * @param descendingCells with more cells there is no descending pass
   * @param unslicedData a program with more variables is first analysed on those that steer it
   */
  record Sizes(
      int cells,
      int unsampledCells,
      int listedCells,
      int phases,
      int guards,
      int modulus,
      int enumeration,
      int splits,
      int relationalSplits,
      int seeds,
      int candidates,
      int conjectures,
      int descendingCells,
      int unslicedData) {}
}

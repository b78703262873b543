package dev.invstream.engine.accelerate;

/**
 * The numbers of loop acceleration. Work is counted in terms evaluated, so that the search is the
 * same on any machine.
 *
 * @param maxTerms a larger model is left to the other engines
 * @param eagerWork the engine starts with a large share, which it gives up after so much work
 * @param eagerMillis or after so much time
 * @param keptShare the fraction that it keeps
 * @param patience after so much work without meeting a new loop it ends
 * @param rewritingCost the work of rewriting a term, in evaluations
 * @param queryCost the work of a query besides rewriting, in evaluations
 * @param runs how many concrete runs are tried
 * @param runsPerSearch after so many of them comes a symbolic search, deeper each time
 * @param shortestRun the steps that a run may take one by one; twice as many come half as often
 * @param maxBits a run ends at a larger number, since one that doubles at each step cannot leap
 * @param shortPeriod periods up to this are tried at every step, and become closures
 * @param maxPeriod the longest period
 * @param scanInterval longer periods are looked for every so many steps
 * @param periodPerStep each step taken one by one pays for so many steps of a long period
 * @param minRounds a leap of fewer rounds is not worth its entry in the trace
 * @param maxClosures how many loops the symbolic search is told of
 * @param maxClosureTerms a loop whose moves have more terms is not one of them
 * @param depthStep how many moves each symbolic search adds to the one before
 * @param queryMillis a query that needs longer ends the symbolic search
 */
record Tuning(
    int maxTerms,
    long eagerWork,
    long eagerMillis,
    double keptShare,
    long patience,
    int rewritingCost,
    int queryCost,
    int runs,
    int runsPerSearch,
    int shortestRun,
    int maxBits,
    int shortPeriod,
    int maxPeriod,
    int scanInterval,
    int periodPerStep,
    int minRounds,
    int maxClosures,
    int maxClosureTerms,
    int depthStep,
    long queryMillis) {
  static final Tuning USED =
      new Tuning(
          5000, 500_000, 2500, 0.02, 5_000_000, 8, 5000, 32, 4, 200, 256, 12, 1 << 14, 32, 8, 4, 12,
          4000, 3, 2000);
}

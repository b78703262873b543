package dev.invstream.solver.nonlinear;

/**
 * The tunable numbers of non-linear solving. A query is worked on in passes, each of which gives
 * linearization some rounds and the back end's own engine some time.
 *
 * @param rounds abstract models that one pass refutes by algebra
 * @param signRounds of those, the ones that need lemmas about signs, which may never converge
 * @param signLemmas added in one round
 * @param facts of one abstract model that are looked at, the nearest to the products first
 * @param monomials that get lemmas about signs in one round
 * @param valueBits a value that is longer gets no tangent
 * @param smallModulus up to this, each remainder is a case of its own for algebra
 * @param firstMillis for the back end's engine in the first pass
 * @param growth of that time from pass to pass
 * @param searchMillis a search gives up when a pass would get more
 * @param evidenceMillis a check of evidence gives up when a pass would get more
 */
record Tuning(
    int rounds,
    int signRounds,
    int signLemmas,
    int facts,
    int monomials,
    int valueBits,
    int smallModulus,
    long firstMillis,
    int growth,
    long searchMillis,
    long evidenceMillis) {
  static final Tuning DEFAULT = new Tuning(200, 10, 40, 200, 60, 64, 4, 60, 3, 5000, 600_000);
}

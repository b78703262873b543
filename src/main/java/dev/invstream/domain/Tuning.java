package dev.invstream.domain;

/**
 * The tunable numbers of the base domains.
 *
 * @param freeMoves how often widening moves a bound just as far as a point asks
 * @param fewValues a sum with more values in the samples is taken to have no small bound
 * @param generalJumps how often a bound then jumps to any constant of the model
 * @param ownJumps and how often to one that the model compares with the same sum
 * @param nearJoins the near points that a polyhedron joins exactly
 * @param leastPoints the samples that it joins, near or not
 * @param faces with more faces, joins get slow and the faces are no longer worth having
 * @param coefficientBits widening drops an equation with a longer coefficient: it is chance, and it
 *     stalls the solver
 * @param harmlessBits coefficients may grow to this length before a sparser point is sought
 * @param implied implications are quadratic, so they are listed only among this many Booleans
 * @param packs the packs of one relational domain
 * @param remembered the constraints whose formulas are kept
 */
record Tuning(
    int freeMoves,
    int fewValues,
    int generalJumps,
    int ownJumps,
    int nearJoins,
    int leastPoints,
    int faces,
    int coefficientBits,
    int harmlessBits,
    int implied,
    int packs,
    int remembered) {
  static final Tuning DEFAULT =
      new Tuning(
          /* freeMoves= */ 2,
          /* fewValues= */ 10,
          /* generalJumps= */ 3,
          /* ownJumps= */ 12,
          /* nearJoins= */ 200,
          /* leastPoints= */ 10,
          /* faces= */ 100,
          /* coefficientBits= */ 24,
          /* harmlessBits= */ 2,
          /* implied= */ 40,
          /* packs= */ 12,
          /* remembered= */ 50_000);
}

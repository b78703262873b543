package dev.invstream.engine.absint.features;

/**
 * Limits on what the domains track.
 *
 * @param atoms the model's own comparisons that are tracked
 * @param equalities the numbers among which equalities are sought
 * @param octagonPack the dimensions of an octagon
 * @param pack the dimensions of a polyhedron, or of another costly element
 * @param radius a polyhedron joins exactly the points this close to its first
 * @param orderedWidth wider words are data, whose order seldom matters and is costly
 * @param reads the array reads that are dimensions
 * @param atomSize a comparison with more subterms is no predicate
 */
record Tuning(
    int atoms,
    int equalities,
    int octagonPack,
    int pack,
    int radius,
    int orderedWidth,
    int reads,
    int atomSize) {
  static final Tuning DEFAULT =
      new Tuning(
          /* atoms= */ 200,
          /* equalities= */ 200,
          /* octagonPack= */ 10,
          /* pack= */ 6,
          /* radius= */ 3,
          /* orderedWidth= */ 32,
          /* reads= */ 12,
          /* atomSize= */ 24);
}

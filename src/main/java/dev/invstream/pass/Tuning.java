package dev.invstream.pass;

/**
 * The numbers that bound the passes' work.
 *
 * @param constantRounds rounds of constant propagation, each of which walks the whole relation
 * @param outsideTerms a part outside the cone of influence is dropped if it has more terms
 * @param similarCones properties are grouped if this fraction of one cone lies in the other
 * @param maxGroups the most groups of properties
 * @param groupingTerms terms visited for grouping, after which the other properties share a group
 * @param counterValues the fewest values that make a number or a word a program counter
 * @param maxLocations a control-flow graph with more locations stays implicit
 * @param maxEdges a control-flow graph with more edges stays implicit
 * @param maxSplits so does one that needs more case splits on the next value of the counter
 * @param interleaved after so many locations, a graph that branches like threads stays implicit
 * @param probedClauses a guard with at most so many clauses has its cases tested one by one
 * @param assignmentRounds attempts to turn the branches of one edge into functions
 * @param queryTerms the solver is not asked whether a guard with so many terms can hold
 * @param queryMillis how long it may think about a smaller one
 * @param newEdges a location is merged away if its edges in times its edges out are at most this
 */
public record Tuning(
    int constantRounds,
    int outsideTerms,
    double similarCones,
    int maxGroups,
    int groupingTerms,
    int counterValues,
    int maxLocations,
    int maxEdges,
    int maxSplits,
    int interleaved,
    int probedClauses,
    int assignmentRounds,
    int queryTerms,
    long queryMillis,
    int newEdges) {
  public static final Tuning USED =
      new Tuning(12, 20_000, 0.8, 8, 3_000_000, 3, 600, 4000, 20_000, 16, 8, 4, 300, 200, 12);
}

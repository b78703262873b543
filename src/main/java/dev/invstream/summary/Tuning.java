package dev.invstream.summary;

/**
 * The summary's numbers.
 *
 * @param nesting how deep a formula is taken apart; what lies below is one opaque atom
 * @param propagationRounds how often facts that hold everywhere are applied to the other clauses
 * @param subsumptionWork the most pairs of clauses that are compared
 * @param solverClauses with more clauses than this, no solver is asked
 * @param queryMillis the limit of one query
 * @param patientMillis the solver's time when the stream ended by itself
 * @param hurriedMillis the time, syntactic work included, after a timeout or a signal
 * @param samples the most states in the report
 * @param sampledValues the most values in all those states
 * @param samplingWork the operations that may be spent on finding them
 */
public record Tuning(
    int nesting,
    int propagationRounds,
    long subsumptionWork,
    int solverClauses,
    long queryMillis,
    long patientMillis,
    long hurriedMillis,
    int samples,
    int sampledValues,
    long samplingWork) {
  public static final Tuning DEFAULT =
      new Tuning(10, 6, 10_000_000, 3000, 200, 2000, 200, 1500, 100_000, 5_000_000);
}

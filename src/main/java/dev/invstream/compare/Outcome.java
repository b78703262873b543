package dev.invstream.compare;

import java.util.List;

/**
 * What a run reported. A time of -1 means that there was none.
 *
 * @param verdict safe, unsafe or done if it finished its job; else unknown, timeout, memout, crash,
 *     error (bad input) or unsupported
 * @param results one for each invariant property, then each liveness property; none from a tool
 * @param invariants for the job {@code invariants}, the formulas
 * @param invariantMillis when each invariant came
 */
public record Outcome(
    String verdict,
    String detail,
    List<String> results,
    long queries,
    long solverMillis,
    long fixpointMillis,
    List<String> invariants,
    List<Long> invariantMillis) {
  static Outcome bare(String verdict, String detail) {
    return new Outcome(verdict, detail, List.of(), -1, -1, -1, List.of(), List.of());
  }

  /** Whether it finished its job, with nothing left unknown. */
  public boolean isSolved() {
    return List.of("safe", "unsafe", "done").contains(verdict) && !results.contains("unknown");
  }

  public long firstInvariantMillis() {
    return invariantMillis.isEmpty() ? -1 : invariantMillis.get(0);
  }

  Outcome as(String other, String why) {
    return new Outcome(
        other, why, results, queries, solverMillis, fixpointMillis, invariants, invariantMillis);
  }
}

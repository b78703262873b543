package dev.invstream.compare;

/**
 * What all runs of a campaign have in common. Rows with different conditions are never mixed.
 *
 * @param job {@code check} or {@code invariants}
 * @param version of invstream, with a checksum of its code
 */
public record Conditions(
    String job, double timeoutSeconds, long memoryMegabytes, int threads, String version) {
  public boolean isCheck() {
    return job.equals("check");
  }

  @Override
  public String toString() {
    return job
        + ", "
        + timeoutSeconds
        + " s, "
        + memoryMegabytes
        + " MB, "
        + threads
        + " threads, invstream "
        + version;
  }
}

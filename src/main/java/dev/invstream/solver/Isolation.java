package dev.invstream.solver;

/** Whether native code must stay out of this process, because it has crashed an earlier one. */
public final class Isolation {
  /** The system property that counts the crashes so far. The launcher sets it. */
  private static final String CRASHES = "invstream.crashes";

  private Isolation() {}

  public static int crashes() {
    return Integer.getInteger(CRASHES, 0);
  }

  public static boolean isRequired() {
    return crashes() > 0;
  }
}

package dev.invstream.schedule;

/** Unwinds an engine whose work is no longer wanted. */
public final class Stopped extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public Stopped() {
    super(null, null, false, false);
  }
}

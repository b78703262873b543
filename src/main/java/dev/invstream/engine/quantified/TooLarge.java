package dev.invstream.engine.quantified;

/** Unwinds a search that has met one of the limits in {@link Tuning}. */
final class TooLarge extends RuntimeException {
  private static final long serialVersionUID = 1L;

  TooLarge() {
    super(null, null, false, false);
  }
}

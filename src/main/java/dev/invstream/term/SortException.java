package dev.invstream.term;

/** An operator was given operands it does not take. The message is fit for the user. */
public final class SortException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  public SortException(String message) {
    super(message);
  }
}

package dev.invstream.analysis;

/** A solver or library that was asked for is missing. The message says where it was looked for. */
public final class UnavailableException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  UnavailableException(Exception cause) {
    super(cause.getMessage(), cause);
  }
}

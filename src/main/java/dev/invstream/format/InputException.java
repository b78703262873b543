package dev.invstream.format;

/** Bad input. The message is {@code file:line:column: cause}. */
public final class InputException extends Exception {
  private static final long serialVersionUID = 1L;

  private final String reason;

  /** Lines and columns count from 1. */
  public InputException(String file, int line, int column, String reason) {
    super(file + ":" + line + ":" + column + ": " + reason);
    this.reason = reason;
  }

  /** The cause without its place. */
  public String reason() {
    return reason;
  }
}

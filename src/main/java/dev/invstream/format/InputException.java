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

  private InputException(InputException plain, String advice) {
    super(plain.getMessage() + "; " + advice);
    reason = plain.reason + "; " + advice;
  }

  /** The same error, followed by what to do about it. */
  public InputException withAdvice(String advice) {
    return new InputException(this, advice);
  }

  /** The cause without its place. */
  public String reason() {
    return reason;
  }
}

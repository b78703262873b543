package dev.invstream.analysis;

import dev.invstream.format.InputException;

/** A model or evidence cannot be read. The message is {@code file:line:column: cause}. */
public final class BadInputException extends Exception {
  private static final long serialVersionUID = 1L;

  BadInputException(InputException cause) {
    super(cause.getMessage(), cause);
  }
}

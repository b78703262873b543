package dev.invstream.solver;

import org.jspecify.annotations.Nullable;

/** A back end refused a formula or broke down. The message is fit for the user. */
public final class BackendException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public BackendException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}

package dev.invstream.solver;

import org.jspecify.annotations.Nullable;

/** A solver cannot be loaded or started. The message is fit for the user. */
public final class SolverUnavailableException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public SolverUnavailableException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}

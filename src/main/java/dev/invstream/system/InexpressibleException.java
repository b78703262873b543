package dev.invstream.system;

/** A form was asked for that cannot express the system. The message is fit for the user. */
public final class InexpressibleException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public InexpressibleException(String message) {
    super(message);
  }
}

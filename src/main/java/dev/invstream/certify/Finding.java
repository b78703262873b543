package dev.invstream.certify;

import java.util.function.Supplier;

/** What a check found, with the reason unless the evidence is valid. */
public record Finding(Status status, String reason) {
  static final Finding VALID = new Finding(Status.VALID, "");

  /** Undecided means that the solver gave up. */
  public enum Status {
    VALID,
    INVALID,
    UNDECIDED
  }

  static Finding invalid(String reason) {
    return new Finding(Status.INVALID, reason);
  }

  static Finding undecided(String reason) {
    return new Finding(Status.UNDECIDED, reason);
  }

  public boolean isValid() {
    return status == Status.VALID;
  }

  /** The next check, if this one passed. */
  Finding then(Supplier<Finding> next) {
    return isValid() ? next.get() : this;
  }
}

package dev.invstream.cli;

import dev.invstream.analysis.Result;

/** The exit statuses. */
final class Exit {
  static final int DONE = 0;
  static final int INTERNAL = 1;
  static final int USAGE = 2;
  static final int BAD_INPUT = 3;
  static final int MISSING = 4;
  static final int UNKNOWN = 30;
  static final int UNSAFE = 40;

  private Exit() {}

  static int of(Result result) {
    return switch (result) {
      case SAFE -> DONE;
      case UNKNOWN -> UNKNOWN;
      case UNSAFE -> UNSAFE;
    };
  }
}

package dev.invstream.format;

import dev.invstream.system.Trace;
import dev.invstream.system.TransitionSystem;
import java.util.List;
import java.util.Optional;

/** A model as it was read. */
public interface Design {
  /** The three input formats. */
  enum Format {
    VMT,
    BTOR2,
    AIGER
  }

  Format format();

  TransitionSystem system();

  /** Doubts about the input, each as {@code file:line:column: warning: cause}. */
  default List<String> warnings() {
    return List.of();
  }

  /** A counterexample in the format's own witness syntax, if it has one. */
  default Optional<String> witness(Trace trace) {
    return Optional.empty();
  }
}

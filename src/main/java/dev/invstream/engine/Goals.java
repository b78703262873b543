package dev.invstream.engine;

import dev.invstream.system.Certificate;
import dev.invstream.system.Property;
import dev.invstream.system.Trace;
import java.util.List;

/** The properties that an engine is to decide, and where its answers go. */
public interface Goals {
  /** For an engine that only looks for invariants. */
  Goals NONE =
      new Goals() {
        @Override
        public List<Property.Invariant> open() {
          return List.of();
        }

        @Override
        public boolean prove(Certificate certificate) {
          return false;
        }

        @Override
        public boolean refute(Trace trace) {
          return false;
        }

        @Override
        public void giveUp(String reason) {}
      };

  /** The properties without a verdict. It passes the checkpoint. */
  List<Property.Invariant> open();

  /**
   * Submits a proof, which is checked on the unprocessed model. It must stand alone, so it includes
   * the lemmas it rests on. Returns whether the property now has a verdict.
   */
  boolean prove(Certificate certificate);

  /** Submits a counterexample, which is checked likewise. */
  boolean refute(Trace trace);

  /** Says why this engine cannot decide; it becomes part of the reason for an unknown verdict. */
  void giveUp(String reason);
}

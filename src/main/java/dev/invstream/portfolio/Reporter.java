package dev.invstream.portfolio;

import dev.invstream.system.Evidence;
import dev.invstream.system.Property;
import dev.invstream.term.Term;
import java.util.List;

/** Hears a run's results, all of them checked. Engines call it from their own threads. */
public interface Reporter {
  void invariants(List<Term> batch, int k, String source);

  void fixpoint(String stage, int iterations);

  /** A certificate or a counterexample, for a property that had no verdict. */
  void decided(Property property, Evidence evidence, String engine, String checkedWith);

  /** Something went wrong that costs no soundness. */
  void warning(String message);
}

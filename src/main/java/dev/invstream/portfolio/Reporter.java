package dev.invstream.portfolio;

import dev.invstream.system.Evidence;
import dev.invstream.system.Property;
import dev.invstream.term.Term;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Hears a run's results, all of them checked. Engines call it from their own threads. */
public interface Reporter {
  /**
   * A certificate or a counterexample, for a property that had no verdict.
   *
   * @param notes what the user should know about it, such as that it is vacuous
   */
  record Decision(
      Property property, Evidence evidence, String engine, String checkedWith, List<String> notes) {
    Decision noting(List<String> more) {
      return new Decision(
          property,
          evidence,
          engine,
          checkedWith,
          Stream.concat(notes.stream(), more.stream()).toList());
    }
  }

  void invariants(List<Term> batch, int k, String source);

  void fixpoint(String stage, int iterations);

  /** Why this evidence cannot be handed to the user, if it cannot. */
  default Optional<String> objection(Evidence evidence) {
    return Optional.empty();
  }

  void decided(Decision decision);

  /** Something went wrong that costs no soundness. */
  void warning(String message);
}

package dev.invstream.system;

import dev.invstream.term.Term;
import java.util.List;

/**
 * Batches of invariants, each k-inductive given those before it.
 *
 * @param summary formulas that follow from the batches
 */
public record InvariantStream(List<Batch> batches, List<Term> summary) implements Evidence {
  /** Formulas that were proved together. */
  public record Batch(List<Term> formulas, int k) {}

  public InvariantStream(List<Batch> batches) {
    this(batches, List.of());
  }
}

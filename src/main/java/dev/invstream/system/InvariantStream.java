package dev.invstream.system;

import java.util.List;
import dev.invstream.term.Term;
/** Batches of invariants, each k-inductive given those before it. */
public record InvariantStream(List<Batch> batches) implements Evidence {
  /** Formulas that were proved together. */
  public record Batch(List<Term> formulas, int k) {}
}

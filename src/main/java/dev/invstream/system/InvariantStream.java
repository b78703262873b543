package dev.invstream.system;

import dev.invstream.term.Term;
import java.util.List;

/** Batches of invariants, each k-inductive given those before it. */
public record InvariantStream(List<Batch> batches) implements Evidence {
  /** Formulas that were proved together. */
  public record Batch(List<Term> formulas, int k) {}
}

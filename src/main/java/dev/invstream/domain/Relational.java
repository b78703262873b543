package dev.invstream.domain;

import dev.invstream.term.Comparison;
import java.util.List;

/** A numeric domain that can take over an element from another implementation. */
public interface Relational extends Domain {
  /** An element that holds all that satisfies the constraints, which are of this domain's kind. */
  Element from(List<Comparison> constraints);
}

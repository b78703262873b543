package dev.invstream.format.smt;

import dev.invstream.term.Term;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/**
 * A term as it was read.
 *
 * @param parts what its text is made of; kept only by a reader that was asked to
 */
public record Parsed(Term term, List<Parsed> parts) {
  public Parsed(Term term) {
    this(term, List.of());
  }

  /** The declared symbols in its text, even those that simplify away. */
  public Set<Term> mentions() {
    Set<Term> mentions = new HashSet<>();
    Set<Parsed> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    Deque<Parsed> stack = new ArrayDeque<>(List.of(this));
    while (!stack.isEmpty()) {
      Parsed part = stack.pop();
      if (part.term.isVar()) {
        mentions.add(part.term);
      }
      if (seen.add(part)) {
        part.parts.forEach(stack::push);
      }
    }
    return mentions;
  }
}

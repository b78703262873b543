package dev.invstream.solver.instances;

import dev.invstream.term.Op;
import dev.invstream.term.Term;
import dev.invstream.term.Walk;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Which parts of a formula can only help to make it true, and which only to make it false. */
public final class Polarity {
  private final Set<Term> positive = new HashSet<>();
  private final Set<Term> negative = new HashSet<>();

  private record Occurrence(Term term, boolean positive) {}

  /** What occurs under a binder, or where both values matter, has neither polarity. */
  public Polarity(Term formula) {
    List<Term> opaque = new ArrayList<>();
    Deque<Occurrence> open = new ArrayDeque<>(List.of(new Occurrence(formula, true)));
    while (!open.isEmpty()) {
      Occurrence next = open.pop();
      Op op = next.term().op();
      boolean unseen = (next.positive() ? positive : negative).add(next.term());
      List<Term> args = unseen ? next.term().args() : List.of();
      for (int i = 0; i < args.size(); i++) {
        if (op == Op.NOT || (op == Op.IMPLIES && i == 0)) {
          open.push(new Occurrence(args.get(i), !next.positive()));
        } else if (op == Op.AND || op == Op.OR || op == Op.IMPLIES || (op == Op.ITE && i > 0)) {
          open.push(new Occurrence(args.get(i), next.positive()));
        } else {
          opaque.add(args.get(i));
        }
      }
    }
    List<Term> both = Walk.subterms(opaque);
    positive.addAll(both);
    negative.addAll(both);
  }

  /** Whether to weaken the part weakens the formula. */
  public boolean isPositive(Term part) {
    return !negative.contains(part);
  }

  /** Whether to weaken the part strengthens the formula. */
  public boolean isNegative(Term part) {
    return !positive.contains(part);
  }
}

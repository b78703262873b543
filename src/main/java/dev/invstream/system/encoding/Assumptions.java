package dev.invstream.system.encoding;

import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Op;
import dev.invstream.term.Term;
import dev.invstream.term.Walk;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Finds the formulas that a failing run may need to be true, but never needs to be false. */
final class Assumptions {
  private final Set<Term> positive = new HashSet<>();
  private final Set<Term> negative = new HashSet<>();
  private final Deque<Occurrence> open = new ArrayDeque<>();

  private record Occurrence(Term term, boolean positive) {}

  private Assumptions() {}

  /** None if a variable is bound to arrays of positions, since that ranges over spare cells too. */
  static Set<Term> of(TransitionSystem system) {
    if (Walk.anyMatch(
        system.formulas(), term -> term.op() == Op.BOUND && Layout.hasSpareCells(term.sort()))) {
      return Set.of();
    }
    Assumptions search = new Assumptions();
    List<Term> formulas = system.formulas();
    formulas.forEach(formula -> search.reach(formula, true));
    formulas.subList(3, formulas.size()).forEach(property -> search.reach(property, false));
    while (!search.open.isEmpty()) {
      search.enter(search.open.pop());
    }
    search.positive.removeAll(search.negative);
    return search.positive;
  }

  private void enter(Occurrence at) {
    Op op = at.term().op();
    for (int i = 0; i < at.term().args().size(); i++) {
      boolean flips = op == Op.NOT || (op == Op.IMPLIES && i == 0);
      boolean keeps =
          switch (op) {
            case AND, OR, FORALL, EXISTS -> true;
            case IMPLIES, ITE -> i > 0;
            default -> false;
          };
      if (!flips) {
        reach(at.term().arg(i), at.positive());
      }
      if (!keeps) {
        reach(at.term().arg(i), !at.positive());
      }
    }
  }

  private void reach(Term term, boolean sign) {
    if ((sign ? positive : negative).add(term)) {
      open.push(new Occurrence(term, sign));
    }
  }
}

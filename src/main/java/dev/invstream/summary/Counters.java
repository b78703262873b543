package dev.invstream.summary;

import dev.invstream.term.Op;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds the program counter from how the stream uses it, whatever its sort: a variable that clauses
 * mostly pin to one value in order to say something of the data there.
 */
final class Counters {
  /** For each candidate, the clauses that pin it and those that mention it otherwise. */
  private final Map<Subject, int[]> uses = new HashMap<>();

  void count(Clause clause) {
    if (clause.size() < 2) {
      return;
    }
    List<Literal> disjuncts = clause.disjuncts();
    boolean data = disjuncts.stream().anyMatch(literal -> !isFlag(literal.subject()));
    for (int i = 0; i < disjuncts.size(); i++) {
      Literal literal = disjuncts.get(i);
      boolean flag = isFlag(literal.subject());
      if (flag ? data : literal.subject().isVariable()) {
        boolean premise =
            i < clause.guard().size() || clause.guard().isEmpty() || clause.cases().isEmpty();
        boolean pinned = premise && literal.negate().isPoint();
        uses.computeIfAbsent(literal.subject(), key -> new int[2])[pinned ? 0 : 1]++;
      }
    }
  }

  /** A Boolean variable, or the test for a member of an enumeration. */
  private static boolean isFlag(Subject subject) {
    Term atom = subject.first;
    return subject.isBoolean()
        && (atom.isVar()
            || (atom.op() == Op.EQ && atom.arg(0).sort() instanceof Sort.Uninterpreted));
  }

  boolean isCounter(Literal literal) {
    int[] counts = uses.get(literal.subject());
    return counts != null && counts[0] > counts[1];
  }

  /**
   * The same clause with the counter's literals in the guard. If it states nothing, it states the
   * negation of its conditions on data instead.
   */
  Clause arrange(Clause clause) {
    if (clause.size() < 2) {
      return new Clause(List.of(), clause.disjuncts());
    } else if (clause.cases().size() == 1 && !isCounter(clause.cases().get(0))) {
      return clause;
    }
    // An implication between two of the counter's variables reads best as it is.
    boolean stated = !clause.cases().stream().allMatch(this::isCounter);
    if (stated
        ? clause.cases().stream().noneMatch(this::isCounter)
        : clause.guard().size() == 1 && clause.cases().size() == 1) {
      return clause;
    }
    List<Literal> guard = new ArrayList<>();
    List<Literal> cases = new ArrayList<>();
    for (Literal literal : clause.disjuncts()) {
      if (isCounter(literal) || (stated && !clause.cases().contains(literal))) {
        guard.add(literal.negate());
      } else {
        cases.add(literal);
      }
    }
    Collections.sort(guard);
    Collections.sort(cases);
    return new Clause(guard, cases);
  }
}

package dev.invstream.certify;

import dev.invstream.solver.Answer;
import dev.invstream.solver.ForwardingSolver;
import dev.invstream.solver.Solver;
import dev.invstream.term.Term;
import dev.invstream.term.Walk;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Holds back the small conjuncts of a very wide formula until a query comes near them. A subset of
 * the conjuncts suffices for unsat, and sat is answered only with all of them, so the choice of the
 * subset needs no trust.
 */
final class SlicingSolver extends ForwardingSolver {
  /** A formula with fewer conjuncts goes to the solver as it is. */
  static final int WIDE = 5000;

  /** A conjunct with more terms is not held back, as finding its variables would repeat work. */
  private static final int SMALL = 32;

  /** After an answer other than unsat, the subset grows by this factor. */
  private static final int GROWTH = 16;

  private final Set<Term> held = new LinkedHashSet<>();
  private final Map<Term, List<Term>> byVariable = new HashMap<>();

  /** For each open scope, what was released in it and must outlast it. */
  private final Deque<List<Term>> scopes = new ArrayDeque<>();

  SlicingSolver(Solver inner) {
    super(inner);
  }

  @Override
  public void add(Term formula) {
    List<Term> conjuncts = scopes.isEmpty() ? Walk.conjuncts(formula) : List.of();
    if (conjuncts.size() < WIDE) {
      super.add(formula);
      return;
    }
    for (Term conjunct : conjuncts) {
      List<Term> parts = Walk.nearest(conjunct, SMALL);
      if (parts.size() >= SMALL) {
        super.add(conjunct);
      } else if (held.add(conjunct)) {
        parts.stream()
            .filter(Term::isVar)
            .forEach(
                each -> byVariable.computeIfAbsent(each, key -> new ArrayList<>(2)).add(conjunct));
      }
    }
  }

  @Override
  public Scope push() {
    Scope inner = super.push();
    scopes.push(new ArrayList<>());
    return () -> {
      inner.close();
      scopes.pop().forEach(this::release);
    };
  }

  @Override
  public Answer check(List<Term> assumptions, long limitMillis) {
    if (held.isEmpty()) {
      return super.check(assumptions, limitMillis);
    }
    Set<Term> seen = Walk.variables(assumptions);
    Deque<Term> frontier = new ArrayDeque<>(seen);
    for (long variables = frontier.size(); ; variables = (variables + 1) * GROWTH) {
      if (frontier.isEmpty()) {
        held.forEach(this::release);
        held.clear();
      }
      for (long i = 0; i < variables && !frontier.isEmpty(); i++) {
        for (Term conjunct : byVariable.getOrDefault(frontier.remove(), List.of())) {
          Walk.variables(conjunct).stream().filter(seen::add).forEach(frontier::add);
          if (held.remove(conjunct)) {
            release(conjunct);
          }
        }
      }
      Answer answer = super.check(assumptions, limitMillis);
      boolean outOfTime = answer == Answer.UNKNOWN && limitMillis != NO_LIMIT;
      if (answer == Answer.UNSAT || outOfTime || held.isEmpty()) {
        return answer;
      }
    }
  }

  private void release(Term conjunct) {
    super.add(conjunct);
    if (!scopes.isEmpty()) {
      scopes.element().add(conjunct);
    }
  }
}

package dev.invstream.solver.nonlinear;

import dev.invstream.solver.Answer;
import dev.invstream.solver.Solver;
import dev.invstream.solver.Valuation;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.stream.Stream;

/**
 * One non-linear query, on a solver that holds the abstraction. A model counts only when the
 * formulas themselves are true in it. The lemmas last until this is closed, since few of them would
 * serve another query and all would slow it down.
 */
final class Linearization implements AutoCloseable {
  private final Terms terms;
  private final Abstraction abstraction;
  private final Solver solver;
  private final List<Term> nonlinear;
  private final List<Term> abstracted;
  private final List<Term> assumptions;
  private final Set<Term> lemmas = new HashSet<>();
  private final Solver.Scope scope;
  private int rounds;
  private int signRounds;

  /** The formulas end with the assumptions; the abstractions of the others are asserted. */
  Linearization(
      Terms terms, Abstraction abstraction, Solver solver, List<Term> formulas, int assumed) {
    this.terms = terms;
    this.abstraction = abstraction;
    this.solver = solver;
    nonlinear = formulas.stream().filter(Term::isNonlinear).toList();
    abstracted = formulas.stream().map(abstraction::of).toList();
    assumptions = abstracted.subList(abstracted.size() - assumed, abstracted.size());
    scope = solver.push();
  }

  /**
   * Refines for one pass, or for the rest of one that was cut short. {@code left} gives the limit
   * for the bare abstraction and {@code millis} for each other check, or 0 to stop.
   */
  Answer refine(LongSupplier left, LongSupplier millis) {
    while (rounds < Tuning.DEFAULT.rounds() && signRounds < Tuning.DEFAULT.signRounds()) {
      Answer answer = check(assumptions, lemmas.isEmpty() ? left : millis);
      if (answer != Answer.SAT) {
        return answer;
      }
      Valuation model = new Valuation(terms, solver);
      if (nonlinear.stream().allMatch(model::isTrue)) {
        return answer;
      }
      Refinement refinement = new Refinement(terms, abstraction, model, abstracted);
      List<Term> learnt = unseen(refinement.algebra());
      if (learnt.isEmpty()) {
        learnt = unseen(refinement.signs());
        signRounds++;
      }
      Term restriction = refinement.restriction(rounds++);
      if (hasTrueModel(restriction, millis)) {
        return Answer.SAT;
      } else if (learnt.isEmpty()) {
        break;
      }
      lemmas.addAll(learnt);
      learnt.forEach(solver::add);
    }
    return Answer.UNKNOWN;
  }

  /** Allows the rounds of another pass. */
  void renew() {
    rounds = 0;
    signRounds = 0;
  }

  private List<Term> unseen(List<Term> found) {
    return found.stream().filter(lemma -> !lemma.isTrue() && !lemmas.contains(lemma)).toList();
  }

  private boolean hasTrueModel(Term restriction, LongSupplier millis) {
    return !restriction.isFalse()
        && check(Stream.concat(assumptions.stream(), Stream.of(restriction)).toList(), millis)
            == Answer.SAT
        && nonlinear.stream().allMatch(new Valuation(terms, solver)::isTrue);
  }

  private Answer check(List<Term> assumed, LongSupplier millis) {
    long limit = millis.getAsLong();
    return limit > 0 ? solver.check(assumed, limit) : Answer.UNKNOWN;
  }

  @Override
  public void close() {
    scope.close();
  }
}

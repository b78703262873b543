package dev.invstream.pass;

import dev.invstream.solver.Answer;
import dev.invstream.solver.Solver;
import dev.invstream.system.Definitions;
import dev.invstream.system.Property;
import dev.invstream.system.Trace;
import dev.invstream.system.TransitionSystem;
import dev.invstream.system.Unrolling;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** Solves for the values that a reduced trace leaves out: by substitution, then by the solver. */
public final class Completion {
  private final TransitionSystem system;
  private final Terms terms;
  private final Solver solver;
  private final Unrolling unrolling;

  /** Whether values decide every term, so that only the state ties the steps of a run together. */
  private final boolean computable;

  public Completion(TransitionSystem system, Solver solver) {
    this.system = system;
    this.solver = solver;
    terms = system.terms();
    unrolling = new Unrolling(system);
    computable =
        system.rigid().isEmpty() && !Walk.anyMatch(system.formulas(), Completion::needsSolver);
  }

  private static boolean needsSolver(Term term) {
    return switch (term.op()) {
      case BOUND, APPLY, DIV -> true;
      case IDIV, MOD -> !term.arg(1).isConst() || term.arg(1).value().signum() == 0;
      default -> !term.sort().isScalar() && !term.sort().uninterpreted().isEmpty();
    };
  }

  /**
   * A counterexample that takes these relations and has these values at each step. It is solved
   * from one step with known values to the next, and all at once if that leads into a dead end.
   */
  public Optional<Trace> trace(String property, List<Term> relations, List<Map<Term, Term>> known) {
    Term bad = terms.not(((Property.Invariant) system.property(property).orElseThrow()).formula());
    int last = relations.size();
    List<Map<Term, Term>> steps = new ArrayList<>(known);
    boolean going = computable && last > 0;
    for (int from = 0, to = 1; going && to <= last; to++) {
      if (to == last || !known.get(to).isEmpty()) {
        going = fill(steps, from, to, relations, bad);
        from = to;
      }
    }
    if (!going) {
      steps = new ArrayList<>(known);
      going = fill(steps, 0, last, relations, bad);
    }
    return going ? Optional.of(new Trace(property, steps)) : Optional.empty();
  }

  /** Fills in some steps, but for the inputs of the last one if the run goes on after it. */
  private boolean fill(
      List<Map<Term, Term>> steps, int from, int to, List<Term> relations, Term bad) {
    boolean end = to == relations.size();
    List<Term> parts = new ArrayList<>(from == 0 ? List.of(system.init()) : List.of());
    Map<Term, Term> known = new HashMap<>();
    for (int step = from; step <= to; step++) {
      int offset = step - from;
      steps.get(step).forEach((key, value) -> known.put(unrolling.at(key, offset), value));
      parts.add(unrolling.at(system.constraint(), offset));
      parts.add(
          unrolling.at(step < to ? relations.get(step) : end ? bad : terms.bool(true), offset));
    }
    return solve(
        new Substitution(terms, known).apply(terms.and(parts)),
        model -> {
          for (int step = from; step <= to; step++) {
            Map<Term, Term> values = new LinkedHashMap<>(steps.get(step));
            for (Term variable : step < to || end ? system.variables() : system.current()) {
              Term copy = unrolling.at(variable, step - from);
              Term value = known.containsKey(copy) ? known.get(copy) : model.apply(copy);
              if (Walk.isValue(value)) {
                values.put(variable, value);
              }
            }
            steps.set(step, values);
          }
        });
  }

  /** Hands the values of the variables in one solution to the reader; false if none is found. */
  public boolean solve(Term formula, Consumer<UnaryOperator<Term>> reader) {
    Definitions definitions = Definitions.extract(terms, formula, variable -> computable);
    Term rest = terms.and(definitions.rest());
    try (Solver.Scope scope = solver.push()) {
      solver.add(rest);
      if (!rest.isTrue() && solver.check(List.of()) != Answer.SAT) {
        return false;
      }
      Set<Term> solved = Walk.variables(rest);
      Substitution model =
          new Substitution(
              terms,
              variable ->
                  (solved.contains(variable) ? solver.value(variable) : terms.zero(variable.sort()))
                      .orElse(variable));
      reader.accept(variable -> model.apply(definitions.values().getOrDefault(variable, variable)));
      return true;
    }
  }
}

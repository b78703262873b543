package dev.invstream.certify;

import dev.invstream.solver.Solver;
import dev.invstream.system.Property;
import dev.invstream.system.Trace;
import dev.invstream.system.TransitionSystem;
import dev.invstream.system.Unrolling;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Replays a trace by evaluation. What that leaves open (functions, rigid constants, division by
 * zero) must be satisfiable all at once.
 */
final class TraceCheck {
  private final TransitionSystem system;
  private final Terms terms;
  private final Trace trace;
  private final Unrolling unrolling;
  private final Map<Term, Term> currentOf = new HashMap<>();

  TraceCheck(TransitionSystem system, Trace trace) {
    this.system = system;
    this.trace = trace;
    terms = system.terms();
    unrolling = new Unrolling(system);
    system.state().forEach(variable -> currentOf.put(variable.next(), variable.current()));
  }

  Finding run(Supplier<Solver> solvers) {
    Property property = system.property(trace.property()).orElse(null);
    int last = trace.steps().size() - 1;
    int loop = trace.loop().orElse(-1);
    boolean lasso = property instanceof Property.Liveness;
    if (last < 0) {
      return Finding.invalid("it has no steps");
    } else if (lasso
        ? (loop < 0 || loop > last)
        : (!(property instanceof Property.Invariant) || trace.loop().isPresent())) {
      return Finding.invalid(
          lasso
              ? "a liveness property needs a loop back to one of the steps"
              : "it is not the kind of trace that property " + trace.property() + " needs");
    }
    List<Term> open = new ArrayList<>();
    List<Term> recurring =
        property instanceof Property.Liveness liveness ? liveness.recurring() : List.of();
    List<Term> seen = new ArrayList<>(Collections.nCopies(recurring.size(), terms.bool(false)));
    for (int step = 0; step <= last; step++) {
      for (Term variable : system.variables()) {
        if (variable.sort().isScalar() && !trace.steps().get(step).containsKey(variable)) {
          return Finding.invalid("step " + step + " has no value for " + variable);
        }
      }
      Substitution values = values(step, step < last ? step + 1 : Math.max(0, loop));
      Map<String, Term> duties = new LinkedHashMap<>();
      duties.put("is not an initial state", step == 0 ? system.init() : terms.bool(true));
      duties.put("breaks a constraint", system.constraint());
      duties.put(
          "does not lead to the step after it",
          step < last || lasso ? system.trans() : terms.bool(true));
      duties.put(
          "does not break the property",
          step == last && property instanceof Property.Invariant invariant
              ? terms.not(invariant.formula())
              : terms.bool(true));
      for (Map.Entry<String, Term> duty : duties.entrySet()) {
        open.add(values.apply(duty.getValue()));
        if (open.get(open.size() - 1).isFalse()) {
          return Finding.invalid("step " + step + " " + duty.getKey());
        }
      }
      for (int i = 0; i < recurring.size() && step >= loop; i++) {
        seen.set(i, terms.or(seen.get(i), values.apply(recurring.get(i))));
      }
    }
    if (terms.and(seen).isFalse()) {
      return Finding.invalid("the loop does not break the property");
    }
    return satisfiable(terms.and(terms.and(open), terms.and(seen)), solvers);
  }

  private Substitution values(int step, int successor) {
    return new Substitution(
        terms,
        variable -> {
          Term current = currentOf.getOrDefault(variable, variable);
          int at = current == variable ? step : successor;
          Term value = trace.steps().get(at).get(current);
          return value != null ? value : unrolling.at(current, at);
        });
  }

  private static Finding satisfiable(Term rest, Supplier<Solver> solvers) {
    if (rest.isTrue()) {
      return Finding.VALID;
    }
    try (Solver solver = solvers.get()) {
      solver.add(rest);
      return switch (solver.check(List.of())) {
        case SAT -> Finding.VALID;
        case UNSAT ->
            Finding.invalid("no meaning of the model's other symbols makes it a failing run");
        case UNKNOWN -> new Finding(Finding.Status.UNDECIDED, solver.reasonUnknown());
      };
    }
  }
}

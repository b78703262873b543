package dev.invstream.pass;

import dev.invstream.solver.Answer;
import dev.invstream.solver.Solver;
import dev.invstream.system.Definitions;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Solves for the values that a reduced trace leaves out: by substitution, then by the solver. */
final class Completion {
  private Completion() {}

  /** Values for the wanted variables that satisfy the formula and agree with the known ones. */
  static Optional<Map<Term, Term>> solve(
      Terms terms, Solver solver, Term formula, Map<Term, Term> known, List<Term> wanted) {
    Substitution given = new Substitution(terms, known);
    Definitions definitions = Definitions.extract(terms, given.apply(formula), variable -> true);
    Term rest = terms.and(definitions.rest());
    try (Solver.Scope scope = solver.push()) {
      solver.add(rest);
      if (!rest.isTrue() && solver.check(List.of()) != Answer.SAT) {
        return Optional.empty();
      }
      Set<Term> solved = Walk.variables(rest);
      Substitution model =
          new Substitution(
              terms,
              variable ->
                  (solved.contains(variable) ? solver.value(variable) : terms.zero(variable.sort()))
                      .orElse(variable));
      Map<Term, Term> values = new LinkedHashMap<>();
      for (Term variable : wanted) {
        Term value =
            known.containsKey(variable)
                ? known.get(variable)
                : model.apply(definitions.values().getOrDefault(variable, variable));
        if (Walk.isValue(value)) {
          values.put(variable, value);
        }
      }
      return Optional.of(values);
    }
  }
}

package dev.invstream.system;

import dev.invstream.term.Term;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;

/**
 * A counterexample: values for the state variables and inputs at each step. A variable whose value
 * cannot be written as a term, such as a function, has no entry.
 *
 * @param loop for a lasso, the step that follows the last one
 */
public record Trace(String property, List<Map<Term, Term>> steps, OptionalInt loop)
    implements Evidence {
  public Trace {
    steps = List.copyOf(steps);
  }

  public Trace(String property, List<Map<Term, Term>> steps) {
    this(property, steps, OptionalInt.empty());
  }

  /** The trace with only these variables, in this order. */
  public Trace restrictedTo(List<Term> variables) {
    List<Map<Term, Term>> kept = new ArrayList<>();
    for (Map<Term, Term> step : steps) {
      Map<Term, Term> values = new LinkedHashMap<>();
      for (Term variable : variables) {
        Term value = step.get(variable);
        if (value != null) {
          values.put(variable, value);
        }
      }
      kept.add(values);
    }
    return new Trace(property, kept, loop);
  }
}

package dev.invstream.format.horn;

import dev.invstream.system.HornClauses;
import dev.invstream.system.InexpressibleException;
import dev.invstream.system.Property;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.SmtText;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.StringJoiner;

/** Writes the clauses of CHC-COMP: satisfiable exactly when all properties hold. */
public final class HornWriter {
  private HornWriter() {}

  /** Throws {@link InexpressibleException} for liveness and for declared functions or sorts. */
  public static String write(TransitionSystem system) {
    if (system.invariants().size() < system.properties().size()) {
      throw new InexpressibleException("Horn clauses cannot express liveness properties");
    }
    Terms terms = system.terms();
    HornClauses horn =
        new HornClauses(
            system,
            terms.and(system.invariants().stream().map(Property.Invariant::formula).toList()));
    StringJoiner text = new StringJoiner("\n", "", "\n").add("(set-logic HORN)");
    text.add(SmtText.declaration("reachable", horn.predicate().sort(), SmtText::of));
    for (Term clause : horn.clauses(terms.bool(false))) {
      text.add("(assert " + SmtText.of(clause, predicate -> "reachable", SmtText::of) + ")");
    }
    return text.add("(check-sat)").toString();
  }
}

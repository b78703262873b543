package dev.invstream.engine.absint;

import dev.invstream.engine.Context;
import dev.invstream.engine.Lemma;
import dev.invstream.engine.ProgramLocations;
import dev.invstream.system.Unrolling;
import dev.invstream.term.Op;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Walk;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What the invariants so far, {@code In} in the paper, say at each location. */
final class LocalLemmas {
  private final Context context;
  private final ProgramLocations locations;
  private final Unrolling unrolling;
  private final Map<List<Term>, Local> known = new HashMap<>();

  private static final class Local {
    final List<Term> facts = new ArrayList<>();
    final List<Term> ofStep = new ArrayList<>();
    int seen;
  }

  LocalLemmas(Context context, ProgramLocations locations) {
    this.context = context;
    this.locations = locations;
    unrolling = new Unrolling(context.system());
  }

  /** What holds of a state at the location. */
  List<Term> at(List<Term> location) {
    return local(location).facts;
  }

  /**
   * {@code In[x] ∧ In[x']} for a step from the location. The second follows from the first, but for
   * lemmas that took deeper induction. The list only grows.
   */
  List<Term> ofStep(List<Term> location) {
    return local(location).ofStep;
  }

  private Local local(List<Term> location) {
    Local local = known.computeIfAbsent(location, first -> new Local());
    if (local.seen < context.lemmas().size()) {
      Substitution here = locations.restriction(location);
      for (Lemma lemma : context.lemmas().since(local.seen)) {
        Term formula = lemma.formula();
        if (formula.op() != Op.IMPLIES || !here.apply(formula.arg(0)).isFalse()) {
          List<Term> facts = Walk.conjuncts(here.apply(formula));
          local.facts.addAll(facts);
          local.ofStep.addAll(facts);
        }
        if (lemma.k() > 1) {
          local.ofStep.add(unrolling.at(formula, 1));
        }
        local.seen++;
      }
    }
    return local;
  }
}

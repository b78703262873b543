package dev.invstream.engine.quantified;

import dev.invstream.domain.quantified.Clause;
import dev.invstream.domain.quantified.Vocabulary;
import dev.invstream.engine.Context;
import dev.invstream.engine.Engine;
import dev.invstream.system.Property;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The abstract interpretation of a protocol in the quantified domain, stage by stage. */
public final class Quantified implements Engine {
  public static final String NAME = "quantified";

  private final List<Tuning.Stage> stages;

  public Quantified() {
    this(Tuning.USED.stages());
  }

  Quantified(List<Tuning.Stage> stages) {
    this.stages = stages;
  }

  @Override
  public void run(Context context) {
    Protocol.of(context).ifPresent(protocol -> run(context, protocol));
  }

  private void run(Context context, Protocol protocol) {
    Map<Clause, Term> proved = new LinkedHashMap<>();
    Set<List<Integer>> done = new HashSet<>();
    for (Tuning.Stage stage : stages) {
      Vocabulary vocabulary = Vocabulary.of(context.system(), stage.level());
      if (done.add(List.of(vocabulary.relations().size(), stage.literals(), stage.variables()))) {
        try {
          runStage(context, protocol, vocabulary, stage, proved);
        } catch (TooLarge e) {
          context.resources().count("quantified_stages_given_up", 1);
        }
      }
    }
    context.goals().giveUp("the clauses found do not prove it");
  }

  private static void runStage(
      Context context,
      Protocol protocol,
      Vocabulary vocabulary,
      Tuning.Stage stage,
      Map<Clause, Term> proved) {
    Instance instance =
        new Instance(
            protocol, vocabulary, protocol.bounds(stage.bound()), context.resources()::checkpoint);
    List<Clause> given = proved.keySet().stream().filter(vocabulary::spells).toList();
    Ascent ascent = new Ascent(context, instance, stage, given);
    List<Clause> found = ascent.fixpoint();
    Confirmation confirmation = new Confirmation(context, protocol);
    List<Clause> all = Stream.concat(given.stream(), found.stream()).toList();
    for (Property.Invariant property : context.goals().open()) {
      instance
          .support(property.formula(), all, prover -> {})
          .ifPresent(proof -> confirmation.prove(property, instance, proof));
    }
    Map<Term, Clause> formulas = new LinkedHashMap<>();
    found.forEach(clause -> formulas.put(vocabulary.formula(clause), clause));
    Terms terms = context.terms();
    List<Term> batch =
        confirmation.survivors(
            terms.and(context.problem().assumption(), terms.and(proved.values())),
            List.copyOf(formulas.keySet()));
    batch.forEach(formula -> proved.put(formulas.get(formula), formula));
    if (!batch.isEmpty()) {
      context.lemmas().publish(batch, 1, NAME);
    }
    context.lemmas().fixpoint(NAME, ascent.rounds());
  }
}

package dev.invstream.engine.absint;

import dev.invstream.engine.Budget;
import dev.invstream.engine.Context;
import dev.invstream.engine.Engine;
import dev.invstream.engine.Goals;
import dev.invstream.engine.Lemma;
import dev.invstream.engine.LemmaStore;
import dev.invstream.engine.Problem;
import dev.invstream.engine.Publisher;
import dev.invstream.system.ControlFlow;
import dev.invstream.system.Property;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * The same analysis on the reversed relation, from the bad states and within the lemmas (section 6
 * of the paper). It gives a set B of the states that may still fail. A forward analysis inside B
 * then gives lemmas {@code B => c}, which are {@code not B} if B misses the initial states. The two
 * alternate while they gain.
 */
public final class Backward implements Engine {
  private static final Tuning.Effort EFFORT = Tuning.DEFAULT.effort();

  private final Absint absint;

  public Backward(Settings settings) {
    absint = new Absint(settings);
  }

  @Override
  public void run(Context context) {
    try (Publisher publisher = new Publisher(context)) {
      boolean gained = true;
      for (int round = 0; gained && round < EFFORT.backwardRounds(); round++) {
        gained = false;
        for (Property.Invariant property : context.goals().open()) {
          gained |= alternate(context, publisher, property);
        }
      }
    }
    context.goals().giveUp("the states that may reach a bad one include an initial state");
  }

  private boolean alternate(Context context, Publisher publisher, Property.Invariant property) {
    TransitionSystem system = context.system();
    Terms terms = system.terms();
    Term known =
        terms.and(
            system.constraint(),
            terms.and(context.lemmas().since(0).stream().map(Lemma::formula).toList()));
    Consumer<List<Term>> tryComplement =
        facts -> {
          if (publisher.offer(
              List.of(terms.not(terms.and(facts))),
              1,
              "backward",
              new Budget(context, EFFORT.testMillis()))) {
            publisher.tryProperties();
          }
        };
    Term failing = terms.and(analyze(context, reversed(system, known, property), tryComplement));
    if (!context.goals().open().contains(property)) {
      return true;
    }
    TransitionSystem inside =
        new TransitionSystem(
            terms,
            system.state(),
            system.inputs(),
            system.init(),
            terms.and(system.trans(), context.problem().assumption()),
            terms.and(known, failing),
            List.of(property),
            system.hints());
    boolean gained =
        publisher.offer(
            analyze(context, inside, facts -> {}).stream()
                .map(fact -> terms.implies(failing, fact))
                .toList(),
            1,
            "backward",
            new Budget(context, EFFORT.testMillis()));
    publisher.tryProperties();
    return gained;
  }

  /** The lemmas of a derived system, which must not reach the other engines. */
  private List<Term> analyze(
      Context context, TransitionSystem system, Consumer<List<Term>> onGrowth) {
    List<Term> facts = new ArrayList<>();
    LemmaStore apart =
        new LemmaStore(
            news -> {
              if (news instanceof LemmaStore.Batch batch) {
                facts.addAll(batch.formulas());
              } else {
                onGrowth.accept(facts);
              }
            });
    Problem derived =
        Problem.of(
            system,
            context
                .problem()
                .controlFlow()
                .map(flow -> new ControlFlow(flow.counter(), flow.live())));
    absint.analyze(
        new Context(derived, apart, Goals.NONE, context.resources()),
        EFFORT.backwardTurns(),
        false);
    return facts;
  }

  /** Its runs are those that end in a bad state, read from the end. */
  private static TransitionSystem reversed(
      TransitionSystem system, Term known, Property.Invariant property) {
    Terms terms = system.terms();
    Map<Term, Term> swap = new HashMap<>();
    system
        .state()
        .forEach(
            variable ->
                swap.putAll(
                    Map.of(
                        variable.current(), variable.next(), variable.next(), variable.current())));
    // The input that makes a state bad is not the one of the step into it.
    Map<Term, Term> lastInputs = new LinkedHashMap<>();
    system
        .inputs()
        .forEach(input -> lastInputs.put(input, terms.var(input.name() + "|last", input.sort())));
    Term bad =
        new Substitution(terms, lastInputs).apply(terms.and(known, terms.not(property.formula())));
    Term trans = new Substitution(terms, swap).apply(terms.and(known, system.trans()));
    List<Term> inputs =
        Stream.concat(system.inputs().stream(), lastInputs.values().stream()).toList();
    return new TransitionSystem(
        terms,
        system.state(),
        inputs,
        bad,
        trans,
        terms.bool(true),
        List.of(new Property.Invariant(property.id(), terms.not(system.init()))),
        system.hints());
  }
}

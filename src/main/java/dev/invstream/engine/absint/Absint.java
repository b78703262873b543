package dev.invstream.engine.absint;

import dev.invstream.engine.Budget;
import dev.invstream.engine.Context;
import dev.invstream.engine.Engine;
import dev.invstream.engine.Publisher;
import dev.invstream.engine.Resources;
import dev.invstream.engine.absint.features.Slice;
import dev.invstream.system.ControlFlow;
import dev.invstream.system.Definitions;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The forward analysis. Its stages take turns. Later ones build on earlier ones, so each gets half
 * as many turns as the unfinished one before it, and one that does not end cannot stop the rest.
 */
public final class Absint implements Engine {
  private static final Tuning.Effort EFFORT = Tuning.DEFAULT.effort();

  private final Settings settings;

  public Absint(Settings settings) {
    this.settings = settings;
  }

  @Override
  public void run(Context context) {
    int turns = settings.domains().isEmpty() ? EFFORT.turns() : Integer.MAX_VALUE;
    analyze(context, turns, context.goals().open().isEmpty());
    context.goals().giveUp("the invariants found do not prove it");
  }

  /** Gives each stage up to so many turns; see {@link Plan#stages} for {@code streaming}. */
  void analyze(Context context, int turns, boolean streaming) {
    try (Publisher publisher = new Publisher(context)) {
      publisher.tryProperties();
      if (streaming && settings.domains().isEmpty() && context.problem().controlFlow().isEmpty()) {
        offerInitialValues(context, publisher);
      }
      Optional<ControlFlow> flow =
          context.problem().controlFlow().filter(found -> settings.automatic());
      // A large program is first analysed on the data that steers it, and then once on all.
      boolean sliced =
          streaming
              && flow.filter(found -> !found.edges().isEmpty()).isPresent()
              && context.system().state().size() - Walk.variables(flow.get().counter()).size()
                  > Tuning.DEFAULT.sizes().unslicedData();
      try (Workbench bench =
          Workbench.open(context, sliced ? flow.map(Slice::ofGuards) : flow, settings, publisher)) {
        alternate(bench, new Plan(bench, settings).stages(streaming), turns);
      }
      if (sliced) {
        try (Workbench bench = Workbench.open(context, flow, settings, publisher)) {
          alternate(bench, new Plan(bench, settings).stages(false).subList(0, 1), turns);
        }
      }
      publisher.tryProperties();
    }
  }

  private static void alternate(Workbench bench, List<Stage> stages, int turns) {
    List<Iteration> waiting = new ArrayList<>();
    stages.forEach(stage -> waiting.add(new Iteration(bench, stage)));
    while (!waiting.isEmpty()) {
      Iteration due = due(waiting);
      if (due.advance()) {
        waiting.remove(due);
      } else if (due.turns() >= turns) {
        waiting.remove(due);
        bench.context().resources().count(Resources.GIVEN_UP, 1);
      }
    }
  }

  private static Iteration due(List<Iteration> waiting) {
    return waiting.get(
        IntStream.range(0, waiting.size())
            .boxed()
            .min(Comparator.comparingLong(rank -> (waiting.get(rank).turns() + 1L) << rank))
            .orElseThrow());
  }

  /**
   * The cheapest guesses, which need neither samples nor a plan: a Boolean keeps its initial value,
   * and a number never falls below it. A few go ahead, so that a huge model's stream starts early.
   */
  private static void offerInitialValues(Context context, Publisher publisher) {
    Terms terms = context.terms();
    Set<Term> state = new HashSet<>(context.system().current());
    List<Term> guesses = new ArrayList<>();
    Definitions.extract(terms, context.system().init(), state::contains)
        .values()
        .forEach(
            (variable, value) -> {
              if (value.isConst() && variable.sort().isNumeric()) {
                guesses.add(terms.le(value, variable));
              } else if (value.isConst() && variable.sort().isBool()) {
                guesses.add(terms.eq(variable, value));
              }
            });
    int few = Math.min(guesses.size(), Tuning.DEFAULT.sizes().conjectures());
    for (List<Term> batch : new LinkedHashSet<>(List.of(guesses.subList(0, few), guesses))) {
      publisher.offer(
          batch, 1, "initial", new Budget(context, EFFORT.testMillis(), EFFORT.firstTest()));
    }
  }
}

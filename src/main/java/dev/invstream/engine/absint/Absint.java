package dev.invstream.engine.absint;

import dev.invstream.engine.Context;
import dev.invstream.engine.Engine;
import dev.invstream.engine.Publisher;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The forward analysis. Each stage gets a budget; those cut short are taken up again with more. */
public final class Absint implements Engine {
  private static final long FIRST_MILLIS = 1000;
  private static final long LAST_MILLIS = 64_000;

  private final Settings settings;

  public Absint(Settings settings) {
    this.settings = settings;
  }

  @Override
  public void run(Context context) {
    long lastMillis = settings.domains().isEmpty() ? LAST_MILLIS : Long.MAX_VALUE / 16;
    analyze(context, lastMillis, context.goals().open().isEmpty());
    context.goals().giveUp("the invariants found do not prove it");
  }

  /** Runs the stages with budgets that grow up to {@code lastMillis}; see {@link Plan#stages}. */
  void analyze(Context context, long lastMillis, boolean hurried) {
    Features features = new Features(context.system());
    List<Stage> waiting = new Plan(context, settings, features).stages(hurried);
    Map<Stage, Iteration> started = new HashMap<>();
    try (Publisher publisher = new Publisher(context)) {
      publisher.tryProperties();
      for (long millis = FIRST_MILLIS; !waiting.isEmpty() && millis <= lastMillis; millis *= 4) {
        for (Stage stage : List.copyOf(waiting)) {
          if (started
              .computeIfAbsent(
                  stage,
                  first ->
                      new Iteration(context, first, features, settings.predicates(), publisher))
              .advance(millis)) {
            waiting.remove(stage);
            started.remove(stage);
          }
        }
      }
      publisher.tryProperties();
    }
  }
}

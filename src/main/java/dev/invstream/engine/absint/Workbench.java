package dev.invstream.engine.absint;

import dev.invstream.engine.Context;
import dev.invstream.engine.ProgramLocations;
import dev.invstream.engine.Publisher;
import dev.invstream.engine.absint.features.Features;
import dev.invstream.system.ControlFlow;
import java.util.Optional;

/** What the stages of one analysis share. */
record Workbench(
    Context context,
    Features features,
    ProgramLocations locations,
    LocalLemmas lemmas,
    Samples samples,
    Publisher publisher,
    StateSearch init,
    StateSearch step)
    implements AutoCloseable {
  static Workbench open(
      Context context, Optional<ControlFlow> flow, Settings settings, Publisher publisher) {
    Features features = new Features(context.system(), settings.predicates());
    ProgramLocations locations =
        new ProgramLocations(context.system(), flow, context.problem().assumption());
    LocalLemmas lemmas = new LocalLemmas(context, locations);
    return new Workbench(
        context,
        features,
        locations,
        lemmas,
        new Samples(context, features, locations),
        publisher,
        new StateSearch(context, features, locations, lemmas),
        new StateSearch(context, features, locations, lemmas));
  }

  @Override
  public void close() {
    init.close();
    step.close();
  }
}

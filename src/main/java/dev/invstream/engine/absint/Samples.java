package dev.invstream.engine.absint;

import dev.invstream.domain.Point;
import dev.invstream.engine.Context;
import dev.invstream.engine.ProgramLocations;
import dev.invstream.engine.Resources;
import dev.invstream.engine.absint.features.Features;
import dev.invstream.engine.sample.Sample;
import dev.invstream.engine.sample.Sampler;
import dev.invstream.term.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The states known to be reachable: from random runs, and from the other engines' traces. */
final class Samples {
  private final Context context;
  private final Features features;
  private final ProgramLocations locations;
  private final Map<Sample, State> states = new LinkedHashMap<>();
  private @Nullable Sampler sampler;
  private int reached;
  private boolean complete;

  Samples(Context context, Features features, ProgramLocations locations) {
    this.context = context;
    this.features = features;
    this.locations = locations;
  }

  /** Each sample as a point, after its predecessor. The runs are made at the first call. */
  Map<Sample, State> all() {
    Tuning.Effort effort = Tuning.DEFAULT.effort();
    if (sampler == null) {
      Resources resources = context.resources();
      sampler = new Sampler(context.system(), locations, resources.seed(), resources::checkpoint);
      complete = sampler.explore(effort.sampleOperations(), effort.sampleStates());
    }
    List<Map<Term, Term>> news = context.lemmas().reached(reached);
    reached += news.size();
    sampler.add(news);
    List<Sample> samples = sampler.samples();
    context.resources().count("samples", samples.size() - states.size());
    for (Sample sample : samples.subList(states.size(), samples.size())) {
      states.put(sample, new State(features.space, sample.location(), sample::value));
    }
    return states;
  }

  /** Whether the runs ended because they found nothing new. */
  boolean areComplete() {
    return complete;
  }

  /** Whether no sample breaks the formula. */
  boolean allow(Term formula) {
    Map<List<Term>, Term> local = new HashMap<>();
    for (State state : states.values()) {
      Term here =
          local.computeIfAbsent(state.location(), at -> locations.restriction(at).apply(formula));
      if (!state.isTrue(here)) {
        return false;
      }
    }
    return true;
  }

  /** Enough of the states for a hull: the first ones, and others spread evenly up to the last. */
  static List<Point> representatives(List<State> states) {
    int half = Tuning.DEFAULT.sizes().seeds() / 2;
    if (states.size() <= 2 * half) {
      return List.copyOf(states);
    }
    List<Point> chosen = new ArrayList<>(states.subList(0, half));
    for (int i = 1; i <= half; i++) {
      chosen.add(states.get(half - 1 + i * (states.size() - half) / half));
    }
    return chosen;
  }
}

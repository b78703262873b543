package dev.invstream.engine.absint.features;

import dev.invstream.system.ControlFlow;
import dev.invstream.term.Term;
import dev.invstream.term.Walk;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * The data of a program that decides where it goes. Temporaries and tallies are most of the rest.
 */
public final class Slice {
  private Slice() {}

  /** The same graph, in which a variable is live only where a later guard may depend on it. */
  public static ControlFlow ofGuards(ControlFlow flow) {
    List<Set<Term>> live = flow.locations().stream().<Set<Term>>map(at -> new HashSet<>()).toList();
    flow.edges().forEach(edge -> live.get(edge.source()).addAll(Walk.variables(edge.guard())));
    for (boolean grown = true; grown; ) {
      grown = false;
      for (ControlFlow.Edge edge : flow.edges()) {
        List<Term> needed =
            live.get(edge.target()).stream()
                .map(edge.updates()::get)
                .filter(Objects::nonNull)
                .toList();
        grown |= live.get(edge.source()).addAll(Walk.variables(needed));
      }
    }
    Map<List<Boolean>, Set<Term>> byKey = new HashMap<>();
    for (int i = 0; i < live.size(); i++) {
      byKey.put(flow.locations().get(i).key(), live.get(i));
    }
    return new ControlFlow(flow.counter(), byKey, flow.locations(), flow.edges());
  }
}

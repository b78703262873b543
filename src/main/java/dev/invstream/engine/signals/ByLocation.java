package dev.invstream.engine.signals;

import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The locations that a program reaches, and families for each. */
final class ByLocation extends Family {
  private final Terms terms;
  private final List<Signal> counter;
  private final Function<List<Boolean>, List<Family>> factory;
  private final Map<List<Boolean>, Guarded> locations = new LinkedHashMap<>();

  ByLocation(Terms terms, List<Signal> counter, Function<List<Boolean>, List<Family>> factory) {
    this.terms = terms;
    this.counter = counter;
    this.factory = factory;
  }

  @Override
  boolean weaken(States states) {
    boolean changed = false;
    for (long left = states.lanes(); left != 0; ) {
      Map<Signal, Boolean> values = new LinkedHashMap<>();
      for (Signal bit : counter) {
        values.put(bit, states.value(bit, left) == 1);
      }
      Guarded here =
          locations.computeIfAbsent(
              List.copyOf(values.values()),
              location -> new Guarded(terms, values, () -> factory.apply(location)));
      changed |= here.observe(states);
      left &= ~here.lanes(states);
    }
    return changed;
  }

  @Override
  List<Term> write() {
    List<Term> all = new ArrayList<>();
    all.add(terms.or(locations.values().stream().map(Guarded::guard).toList()));
    locations.values().forEach(location -> all.addAll(location.formulas()));
    return all;
  }
}

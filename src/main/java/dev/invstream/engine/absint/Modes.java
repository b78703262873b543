package dev.invstream.engine.absint;

import dev.invstream.domain.Element;
import dev.invstream.domain.Offsets;
import dev.invstream.engine.absint.features.DomainSpec;
import dev.invstream.engine.absint.features.Features;
import dev.invstream.engine.sample.Sample;
import dev.invstream.system.ControlFlow;
import dev.invstream.term.Op;
import dev.invstream.term.Term;
import dev.invstream.term.Walk;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The variables that are modes or flags rather than data. A protocol or a scheduler keeps its real
 * control state in those, and a cell for each of their valuations makes it explicit.
 */
final class Modes {
  private static final Tuning.Sizes SIZES = Tuning.DEFAULT.sizes();

  private final Workbench bench;
  private final Features features;
  private @Nullable List<Term> splitters;
  private @Nullable List<Term> tied;

  Modes(Workbench bench) {
    this.bench = bench;
    features = bench.features();
  }

  /** What tells apart the modes at the location. */
  List<Term> splitters(List<Term> location) {
    splitters = splitters == null ? findSplitters() : splitters;
    return live(splitters, location);
  }

  /** The domain for a mode: offsets, among the data that the samples do not show to be free. */
  DomainSpec offsets() {
    return new DomainSpec(
        "offsets",
        any -> true,
        any -> tied = tied == null ? findTied() : tied,
        (dimensions, any, library) -> List.of(new Offsets(dimensions)));
  }

  private List<Term> live(List<Term> terms, List<Term> location) {
    return terms.stream()
        .filter(term -> features.isLive(bench.locations(), location, term))
        .toList();
  }

  /** Equations with the values that a variable is known to take, so all others share one cell. */
  private List<Term> findSplitters() {
    List<Term> found = new ArrayList<>();
    Map<Term, Set<Term>> sources = sources();
    for (Term variable : bench.context().system().current()) {
      if (variable.sort().isScalar() && !bench.locations().counter().contains(variable)) {
        Optional<Set<Term>> sampled = fewValues(variable);
        Set<Term> values = new TreeSet<>(literals(variable, sources));
        sampled.ifPresent(values::addAll);
        if (values.size() > (sampled.isPresent() ? 1 : 2)) {
          values.stream().map(value -> equation(variable, value)).distinct().forEach(found::add);
        }
      }
    }
    return found;
  }

  private Term equation(Term variable, Term value) {
    return variable.sort().isBool() ? variable : bench.context().terms().eq(variable, value);
  }

  /** Its values in the samples, if they are few or all spelt out in the model. */
  private Optional<Set<Term>> fewValues(Term variable) {
    Set<Term> values = new HashSet<>();
    boolean named = true;
    for (Sample sample : bench.samples().all().keySet()) {
      Term value = sample.value(variable);
      if (values.add(value)) {
        named &= features.constants.contains(value) || value.value().signum() == 0;
        if (values.size() > SIZES.enumeration() && !named) {
          return Optional.empty();
        }
      }
    }
    return Optional.of(values);
  }

  /** The terms that a program's edges give to each variable, in any branch. */
  private Map<Term, Set<Term>> sources() {
    Map<Term, Set<Term>> sources = new HashMap<>();
    for (ControlFlow.Edge edge :
        bench.context().problem().controlFlow().map(ControlFlow::edges).orElse(List.of())) {
      edge.updates()
          .forEach(
              (variable, value) ->
                  sources.computeIfAbsent(variable, first -> new HashSet<>()).add(value));
    }
    return sources;
  }

  /** Those that come into the variable directly or by copying. */
  private static List<Term> literals(Term variable, Map<Term, Set<Term>> sources) {
    Set<Term> seen = new TreeSet<>();
    for (Deque<Term> open = new ArrayDeque<>(List.of(variable)); !open.isEmpty(); ) {
      Term term = open.pop();
      if (seen.add(term)) {
        open.addAll(
            term.op() == Op.ITE ? term.args().subList(1, 3) : sources.getOrDefault(term, Set.of()));
      }
    }
    return seen.stream().filter(Term::isConst).toList();
  }

  /** The samples of each mode vote on whether an offset binds a variable there. */
  private List<Term> findTied() {
    Map<List<Term>, List<State>> byLocation =
        bench.samples().all().values().stream().collect(Collectors.groupingBy(State::location));
    Map<Term, Integer> votes = new HashMap<>();
    byLocation.forEach(
        (location, states) -> {
          List<Term> data = live(features.scalars(), location);
          List<Term> keys = splitters(location);
          for (List<State> mode :
              states.stream()
                  .collect(Collectors.groupingBy(state -> keys.stream().map(state::get).toList()))
                  .values()) {
            Element hull = new Offsets(data).hull(Samples.representatives(mode));
            Set<Term> bound = Walk.variables(features.space.conjunction(hull.constraints()));
            int weight = mode.size() - 1;
            data.forEach(
                each -> votes.merge(each, bound.contains(each) ? weight : -weight, Integer::sum));
          }
        });
    Set<Term> modes = Walk.variables(Objects.requireNonNullElse(splitters, List.of()));
    return features.scalars().stream()
        .filter(each -> votes.getOrDefault(each, 0) >= 0 && !modes.contains(each))
        .toList();
  }
}

package dev.invstream.engine.sample;

import dev.invstream.engine.ProgramLocations;
import dev.invstream.system.StateVariable;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Rational;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Collects reachable states by random runs. Half of the runs start from a state met before, at a
 * location drawn uniformly, so rare locations are explored as well as common ones. Its effort is
 * counted in operations, so a seed gives the same states on any machine.
 */
public final class Sampler {
  private final Terms terms;
  private final ProgramLocations locations;
  private final Runnable checkpoint;
  private final Guesses guesses;
  private final List<Term> inputs;
  private final List<Term> inputsOfInit;
  private final Term init;

  /** The state variables and rigid constants, and their names after a step. */
  private final List<StateVariable> variables;

  private final Map<Term, Integer> positions = new HashMap<>();
  private final Map<Term, RandomSolver> solvers = new HashMap<>();
  private final Map<List<Term>, Sample> known = new HashMap<>();
  private final List<Sample> samples = new ArrayList<>();
  private final Map<List<Term>, Site> sites = new HashMap<>();
  private final List<Site> visited = new ArrayList<>();
  private final boolean hasValues;
  private long work;

  /** A location: its samples, and for each variable null if it is live there, else its zero. */
  private record Site(List<Sample> samples, List<@Nullable Term> dead) {}

  public Sampler(
      TransitionSystem system, ProgramLocations locations, int seed, Runnable checkpoint) {
    this.locations = locations;
    this.checkpoint = checkpoint;
    terms = system.terms();
    guesses = new Guesses(system, seed);
    inputs = system.inputs();
    init = terms.and(system.init(), system.constraint());
    inputsOfInit = inputs.stream().filter(Walk.variables(system.init())::contains).toList();
    variables = new ArrayList<>(system.state());
    system.rigid().forEach(constant -> variables.add(new StateVariable(constant, constant)));
    variables.forEach(variable -> positions.put(variable.current(), positions.size()));
    hasValues =
        Stream.concat(positions.keySet().stream(), inputs.stream())
            .allMatch(symbol -> terms.zero(symbol.sort()).isPresent());
  }

  /** The states so far, each after its predecessor. */
  public List<Sample> samples() {
    return Collections.unmodifiableList(samples);
  }

  /** Adds states that were reached otherwise, so that runs go on from them. */
  public void add(List<Map<Term, Term>> states) {
    for (Map<Term, Term> state : hasValues ? states : List.<Map<Term, Term>>of()) {
      record(
          variable ->
              state.getOrDefault(
                  variable.current(), terms.zero(variable.next().sort()).orElseThrow()),
          Map.of(),
          null);
    }
  }

  /**
   * Makes runs until it has done so many more operations, or has so many more states. True if it
   * ended before that, because the runs found nothing new.
   */
  public boolean explore(long operations, int states) {
    long lastWork = work + operations;
    int lastState = samples.size() + states;
    BooleanSupplier spent = () -> work >= lastWork || samples.size() >= lastState;
    Sample unfinished = null;
    for (int barren = 0;
        hasValues && barren < Tuning.DEFAULT.barrenRuns() && !spent.getAsBoolean(); ) {
      int before = samples.size();
      guesses.startRun();
      Sample start;
      if (samples.isEmpty() || guesses.below(2) == 0) {
        start = successor(null);
      } else if (unfinished != null && guesses.below(2) == 0) {
        start = unfinished;
      } else {
        start = guesses.pick(guesses.pick(visited).samples());
      }
      Sample end = run(start, spent);
      unfinished = end != null || start == unfinished ? end : unfinished;
      barren = samples.size() > before ? 0 : barren + 1;
    }
    return !spent.getAsBoolean();
  }

  /** The last state if the run could go on, else null. */
  private @Nullable Sample run(@Nullable Sample start, BooleanSupplier spent) {
    Sample state = start;
    int repeats = 0;
    for (int step = 0; step < Tuning.DEFAULT.runLength() && state != null; step++) {
      checkpoint.run();
      int before = samples.size();
      state = repeats < Tuning.DEFAULT.repeats() && !spent.getAsBoolean() ? successor(state) : null;
      repeats = samples.size() > before ? 0 : repeats + 1;
    }
    return state;
  }

  /** An initial state if {@code from} is null. */
  private @Nullable Sample successor(@Nullable Sample from) {
    Term formula = from == null ? init : locations.step(from.location());
    long before = solvers.containsKey(formula) ? solvers.get(formula).work() : 0;
    RandomSolver solver =
        solvers.computeIfAbsent(formula, first -> new RandomSolver(terms, first, inputs, guesses));
    UnaryOperator<Term> given = from == null ? UnaryOperator.identity() : from::value;
    Sample found = null;
    if (solver.solve(given)) {
      found =
          record(
              variable -> {
                Term name = from == null ? variable.current() : variable.next();
                return given.apply(name) == name ? solver.value(name) : given.apply(name);
              },
              from == null
                  ? inputsOfInit.stream().collect(Collectors.toMap(input -> input, solver::value))
                  : Map.of(),
              from);
    }
    work += solver.work() - before + variables.size();
    return found;
  }

  /** Null if a number has grown too long to be of use. */
  private @Nullable Sample record(
      Function<StateVariable, Term> state, Map<Term, Term> chosen, @Nullable Sample from) {
    Term[] values = new Term[variables.size()];
    List<Term> location = new ArrayList<>();
    for (Term part : locations.counter()) {
      int position = Objects.requireNonNull(positions.get(part));
      values[position] = state.apply(variables.get(position));
      location.add(values[position]);
    }
    Site site = sites.computeIfAbsent(location, this::site);
    for (int i = 0; i < values.length; i++) {
      if (values[i] == null) {
        Term zero = site.dead().get(i);
        values[i] = zero != null ? zero : state.apply(variables.get(i));
      }
      if (values[i].sort().isNumeric() && isLong(values[i].value())) {
        return null;
      }
    }
    return known.computeIfAbsent(
        Arrays.asList(values),
        fresh -> {
          Sample sample = new Sample(positions, fresh, chosen, location, from);
          if (site.samples().isEmpty()) {
            visited.add(site);
          }
          site.samples().add(sample);
          samples.add(sample);
          return sample;
        });
  }

  private static boolean isLong(Rational number) {
    return number.numerator().bitLength() + number.denominator().bitLength()
        > Tuning.DEFAULT.maxNumberBits();
  }

  private Site site(List<Term> location) {
    List<@Nullable Term> dead = new ArrayList<>();
    for (StateVariable variable : variables) {
      Term name = variable.current();
      boolean live = name == variable.next() || locations.isLive(location, name);
      dead.add(live ? null : terms.zero(name.sort()).orElseThrow());
    }
    return new Site(new ArrayList<>(), dead);
  }
}

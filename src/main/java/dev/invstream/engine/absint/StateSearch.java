package dev.invstream.engine.absint;

import dev.invstream.engine.Context;
import dev.invstream.engine.ProgramLocations;
import dev.invstream.solver.Answer;
import dev.invstream.solver.Solver;
import dev.invstream.solver.Valuation;
import dev.invstream.system.TransitionSystem;
import dev.invstream.system.Unrolling;
import dev.invstream.term.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A solver that is asked for new states: initial ones, or the successors of those at one location
 * that satisfy the invariants so far. It holds only that location's part of the relation and of the
 * invariants, so a query costs what one block of a program costs.
 */
final class StateSearch implements AutoCloseable {
  private final Context context;
  private final Features features;
  private final ProgramLocations locations;
  private final Unrolling unrolling;
  private final int step;
  private final Map<List<Term>, List<Term>> readable = new HashMap<>();
  private final LocalLemmas lemmas;
  private @Nullable Solver solver;
  private Solver.@Nullable Scope scope;
  private List<Term> source = List.of();
  private int queries;
  private int assumed;
  private long queryMillis = Tuning.DEFAULT.effort().queryMillis();

  /** The solver gave no answer. */
  static final class Inconclusive extends Exception {
    private static final long serialVersionUID = 1L;

    /** Whether more time might help. */
    final boolean timedOut;

    Inconclusive(boolean timedOut) {
      super(null, null, false, false);
      this.timedOut = timedOut;
    }
  }

  /** The new state is that of {@code step}: 0 for initial states, 1 for successors. */
  StateSearch(
      Context context,
      Features features,
      ProgramLocations locations,
      LocalLemmas lemmas,
      int step) {
    this.context = context;
    this.features = features;
    this.locations = locations;
    this.lemmas = lemmas;
    this.step = step;
    unrolling = new Unrolling(context.system());
  }

  /** A formula over the state, said of the new state. */
  Term ofNew(Term formula) {
    return unrolling.at(formula, step);
  }

  /** From now on the old state is at this location. */
  void leave(List<Term> location) {
    if (!location.equals(source)) {
      forget();
      source = location;
    }
  }

  /** Drops what earlier queries left behind, and sets the limit for those to come. */
  void restart(long limitMillis) {
    queryMillis = limitMillis;
    forget();
  }

  /** The new state of a model of the conjuncts. */
  Optional<State> find(List<Term> conjuncts) throws Inconclusive {
    Solver current = solver();
    long start = context.resources().workMillis();
    Answer answer = current.check(conjuncts, queryMillis);
    if (answer == Answer.UNKNOWN) {
      throw new Inconclusive(2 * (context.resources().workMillis() - start) >= queryMillis);
    }
    return answer == Answer.SAT ? Optional.of(read(current)) : Optional.empty();
  }

  /** After a search that found nothing: conjuncts that suffice for that. */
  List<Term> core() {
    return Objects.requireNonNull(solver).core();
  }

  private State read(Solver current) throws Inconclusive {
    Valuation model = new Valuation(context.terms(), current);
    Map<Term, Term> values = new HashMap<>();
    List<Term> location = new ArrayList<>();
    for (Term part : locations.counter()) {
      location.add(model.of(ofNew(part)).orElseThrow(() -> new Inconclusive(false)));
      values.put(part, location.get(location.size() - 1));
    }
    for (Term term : readable.computeIfAbsent(location, this::readableAt)) {
      values.put(term, model.of(ofNew(term)).orElseThrow(() -> new Inconclusive(false)));
    }
    return new State(features.space, location, term -> values.getOrDefault(term, term));
  }

  private List<Term> readableAt(List<Term> location) {
    return features.readFromModels().stream()
        .filter(term -> features.isLive(locations, location, term))
        .toList();
  }

  private Solver solver() {
    TransitionSystem system = context.system();
    boolean whole = step == 0 || locations.counter().isEmpty();
    if (solver == null) {
      solver = context.resources().newSolver();
      solver.add(
          step == 0
              ? system.terms().and(system.init(), system.constraint())
              : whole ? locations.step(source) : features.theories);
    }
    if (++queries > Tuning.DEFAULT.effort().scopeQueries()) {
      forget();
    }
    if (scope == null) {
      scope = solver.push();
      if (!whole) {
        solver.add(locations.step(source));
      }
    }
    for (List<Term> local = step == 0 ? List.of() : lemmas.ofStep(source);
        assumed < local.size();
        assumed++) {
      solver.add(local.get(assumed));
    }
    return solver;
  }

  private void forget() {
    if (scope != null) {
      scope.close();
    }
    scope = null;
    queries = 0;
    assumed = 0;
  }

  @Override
  public void close() {
    if (solver != null) {
      solver.close();
    }
  }
}

package dev.invstream.engine.absint;

import dev.invstream.engine.Context;
import dev.invstream.engine.ProgramLocations;
import dev.invstream.engine.absint.features.Features;
import dev.invstream.solver.Answer;
import dev.invstream.solver.Solver;
import dev.invstream.solver.Valuation;
import dev.invstream.system.TransitionSystem;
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

  private final Map<List<Term>, List<Term>> readable = new HashMap<>();
  private final LocalLemmas lemmas;
  private @Nullable Solver solver;
  private Solver.@Nullable Scope scope;
  private List<Term> source = List.of();
  private ProgramLocations.@Nullable Edge edge;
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

  /** It looks for initial states, unless it is given an edge before its first query. */
  StateSearch(Context context, Features features, ProgramLocations locations, LocalLemmas lemmas) {
    this.context = context;
    this.features = features;
    this.locations = locations;
    this.lemmas = lemmas;
  }

  /** A formula over the state, said of the new state. */
  Term ofNew(Term formula) {
    return edge == null ? formula : edge.after().apply(formula);
  }

  /** From now on the old state is at this location, and leaves it along the edge. */
  void leave(List<Term> location, ProgramLocations.Edge along) {
    edge = along;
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
    List<Term> query = new ArrayList<>(conjuncts);
    if (edge != null && edge.target().isPresent()) {
      query.add(0, edge.condition());
    }
    Answer answer = current.check(query, queryMillis);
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
    boolean whole = edge == null || locations.counter().isEmpty();
    if (solver == null) {
      solver = context.resources().newSolver();
      if (whole) {
        solver.add(
            edge == null
                ? system.terms().and(system.init(), system.constraint())
                : edge.condition());
      }
    }
    if (++queries > Tuning.DEFAULT.effort().scopeQueries()) {
      forget();
    }
    if (scope == null) {
      scope = solver.push();
      if (edge != null && !whole && edge.target().isEmpty()) {
        solver.add(edge.condition());
      }
    }
    for (List<Term> local = edge == null ? List.of() : lemmas.ofStep(source);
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

package dev.invstream.engine.absint;

import dev.invstream.domain.Constraint;
import dev.invstream.domain.Domain;
import dev.invstream.domain.Space;
import dev.invstream.engine.ProgramLocations;
import dev.invstream.engine.sample.Sample;
import dev.invstream.term.Comparison;
import dev.invstream.term.Op;
import dev.invstream.term.Rational;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The abstract element {@code a} of one stage: an element of a domain for each phase of each cell.
 * Cells are made when a state first falls there, so only those that the analysis reaches exist.
 */
final class Partition {
  /** Where the initial states are. */
  final Cell.Exits entry = new Cell.Exits();

  private final Stage stage;
  private final Space space;
  private final ProgramLocations locations;
  private final Map<List<Term>, Stage.Layout> layouts = new HashMap<>();
  private final Map<Key, Cell> cells = new LinkedHashMap<>();
  private final List<Cell.Phase> phases = new ArrayList<>();

  private int limit = Tuning.DEFAULT.sizes().cells();

  private record Key(List<Term> location, List<Rational> values) {}

  Partition(Stage stage, Space space, ProgramLocations locations) {
    this.stage = stage;
    this.space = space;
    this.locations = locations;
  }

  Collection<Cell> cells() {
    return cells.values();
  }

  List<Cell.Phase> phases() {
    return phases;
  }

  boolean isOvergrown() {
    return phases.size() > limit;
  }

  /** Starts from the hull of the samples. The states stand for the samples, in their order. */
  void seed(Map<Sample, State> states, Runnable checkpoint) {
    Map<Sample, Cell.Phase> homes = new HashMap<>();
    Map<Cell.Phase, List<State>> members = new LinkedHashMap<>();
    states.forEach(
        (sample, state) -> {
          Cell.Exits from = sample.predecessor().map(homes::get).map(at -> at.exits).orElse(entry);
          Cell cell = cell(state);
          from.cells.add(cell);
          Cell.Phase home = receiver(from, cell);
          homes.put(sample, home);
          members.computeIfAbsent(home, first -> new ArrayList<>()).add(state);
        });
    // Where runs see so little of what the solver finds, the splitters are data, and have no end.
    if (!states.isEmpty() && stage.role() == Stage.Role.REFINEMENT) {
      limit = Math.min(limit, Tuning.DEFAULT.sizes().unsampledCells() + 4 * phases.size());
    }
    if (!isOvergrown()) {
      members.forEach(
          (phase, own) -> {
            checkpoint.run();
            Domain domain = phase.cell.domain;
            phase.element =
                domain.hull(
                    domain.needsAllPoints() ? List.copyOf(own) : Samples.representatives(own));
          });
    }
  }

  /** {@code γ(a)} as far as it concerns the cells: a state is in one of them, and held there. */
  Term gamma(Collection<Cell> targets) {
    Terms terms = space.terms();
    List<Term> options = new ArrayList<>();
    for (Cell cell : targets) {
      options.add(
          terms.and(
              cell.guard(terms),
              terms.or(cell.phases.stream().map(phase -> phase.formula(space)).toList())));
    }
    return terms.or(options);
  }

  /** {@code γ(a)} at one phase, for a state that is known to be at its location. */
  List<Term> gamma(Cell.Phase phase) {
    List<Term> conjuncts = new ArrayList<>(phase.cell.conditions);
    conjuncts.addAll(Walk.conjuncts(phase.formula(space)));
    return conjuncts;
  }

  /** The states from which the phases that would take them learn most; true if all are alike. */
  Term neighbourhood(Cell.Exits exits, Collection<Cell> targets) {
    Terms terms = space.terms();
    List<Term> limits = new ArrayList<>();
    for (Cell cell : targets) {
      Cell.Phase receiver = exits.receivers.get(cell);
      if (receiver != null) {
        limits.add(
            terms.implies(cell.guard(terms), space.conjunction(receiver.element.neighbourhood())));
      }
    }
    return terms.and(limits);
  }

  /**
   * The phase that is to take a state. It is empty if the state only shows a new way into a cell
   * that is there already, which the next query then takes into account.
   */
  Optional<Cell.Phase> route(Cell.Exits from, State state) {
    Cell cell = cell(state);
    return from.cells.add(cell) && !cell.phases.isEmpty()
        ? Optional.empty()
        : Optional.of(receiver(from, cell));
  }

  private Cell.Phase receiver(Cell.Exits from, Cell cell) {
    return from.receivers.computeIfAbsent(
        cell,
        first -> {
          if (cell.phases.size() < stage.phases()) {
            phases.add(new Cell.Phase(phases.size(), cell));
            cell.phases.add(phases.get(phases.size() - 1));
          }
          return cell.phases.get(cell.phases.size() - 1);
        });
  }

  private Cell cell(State state) {
    Stage.Layout layout = layouts.computeIfAbsent(state.location(), stage.layouts());
    return cells.computeIfAbsent(
        new Key(state.location(), layout.splitters().stream().map(state::get).toList()),
        key ->
            new Cell(
                key.location(),
                locations.isAt(key.location()),
                conditions(layout.splitters(), state),
                layout.domain()));
  }

  /** Two opposite bounds become an equation, and an equation stands for all it says of its term. */
  private List<Term> conditions(List<Term> splitters, State state) {
    Terms terms = space.terms();
    List<Term> all = splitters.stream().map(splitter -> condition(splitter, state)).toList();
    Set<Comparison> bounds = new HashSet<>();
    all.forEach(condition -> Comparison.of(condition).ifPresent(bounds::add));
    Set<Term> merged = new LinkedHashSet<>();
    for (Term condition : all) {
      merged.add(
          Comparison.of(condition)
              .map(bound -> new Comparison(bound.form(), Comparison.Relation.EQ))
              .filter(equation -> bounds.containsAll(equation.halves()))
              .map(equation -> equation.toTerm(terms))
              .orElse(condition));
    }
    Map<Term, Term> fixed = new HashMap<>();
    merged.stream().filter(Partition::fixes).forEach(each -> fixed.put(each.arg(0), each.arg(1)));
    Substitution given = new Substitution(terms, fixed);
    return merged.stream().filter(each -> fixes(each) || !given.apply(each).isTrue()).toList();
  }

  private static boolean fixes(Term condition) {
    return condition.op() == Op.EQ && condition.arg(1).isConst();
  }

  private Term condition(Term splitter, State state) {
    Terms terms = space.terms();
    return splitter.sort().isBool()
        ? space.formula(new Constraint.Literal(splitter, state.isTrue(splitter)))
        : terms.eq(splitter, terms.constant(state.get(splitter), splitter.sort()));
  }
}

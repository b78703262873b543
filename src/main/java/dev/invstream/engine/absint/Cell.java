package dev.invstream.engine.absint;

import dev.invstream.domain.Domain;
import dev.invstream.domain.Element;
import dev.invstream.domain.Space;
import dev.invstream.engine.ProgramLocations;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The states at one location that agree on its splitters. Its phases together hold those met. */
final class Cell {
  final List<Term> location;

  /** That a state is at the location. */
  final Term place;

  /** The splitters' values. */
  final List<Term> conditions;

  final Domain domain;
  final List<Phase> phases = new ArrayList<>();

  Cell(List<Term> location, Term place, List<Term> conditions, Domain domain) {
    this.location = location;
    this.place = place;
    this.conditions = conditions;
    this.domain = domain;
  }

  /** That a state belongs here. */
  Term guard(Terms terms) {
    return terms.and(
        Stream.concat(Walk.conjuncts(place).stream(), conditions.stream()).distinct().toList());
  }

  /** One disjunct of a cell: the states that came in one way, and their successors within it. */
  static final class Phase {
    /** Phases are numbered as they are met, which is roughly the order of the program. */
    final int number;

    final Cell cell;
    final Exits exits = new Exits();
    Element element;
    @Nullable Term formula;

    Phase(int number, Cell cell) {
      this.number = number;
      this.cell = cell;
      element = cell.domain.bottom();
      exits.receivers.put(cell, this);
    }

    Term formula(Space space) {
      formula = formula == null ? space.conjunction(element.constraints()) : formula;
      return formula;
    }
  }

  /** Where the initial states, or the successors of a phase, have been found so far. */
  static final class Exits {
    final Set<Cell> cells = new LinkedHashSet<>();

    /** The phase of each cell that takes them. */
    final Map<Cell, Phase> receivers = new HashMap<>();

    List<Cell> along(ProgramLocations.Edge edge) {
      return cells.stream()
          .filter(cell -> edge.target().map(cell.location::equals).orElse(true))
          .toList();
    }
  }
}

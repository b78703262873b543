package dev.invstream.engine.absint;

import dev.invstream.domain.Atoms;
import dev.invstream.domain.Booleans;
import dev.invstream.domain.Bounds;
import dev.invstream.domain.Congruences;
import dev.invstream.domain.Delayed;
import dev.invstream.domain.Domain;
import dev.invstream.domain.EqualWords;
import dev.invstream.domain.Equalities;
import dev.invstream.domain.Library;
import dev.invstream.domain.Partitioned;
import dev.invstream.domain.Product;
import dev.invstream.domain.WrappedSums;
import dev.invstream.engine.Context;
import dev.invstream.engine.Lemma;
import dev.invstream.engine.absint.Settings.Kind;
import dev.invstream.system.ControlFlow;
import dev.invstream.term.Comparison;
import dev.invstream.term.Linear;
import dev.invstream.term.Op;
import dev.invstream.term.Rational;
import dev.invstream.term.Term;
import dev.invstream.term.Walk;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The stages for a model, cheap ones first. */
final class Plan {
  private static final int MAX_SPLITS = 48;
  private static final int MAX_RELATIONAL_SPLITS = 10;
  private static final int MAX_CELL_PREDICATES = 7;
  private static final int MAX_ATOMS = 200;
  private static final int OCTAGON_PACK = 10;
  private static final int POLYHEDRON_PACK = 6;
  private static final int SUM_PACK = 6;
  private static final int RADIUS = 3;

  /** Wider words are data, whose order seldom matters and is costly to reason about. */
  private static final int MAX_ORDERED_WIDTH = 32;

  private final Context context;
  private final Settings settings;
  private final Features features;
  private final ControlFlow flow;

  Plan(Context context, Settings settings, Features features) {
    this.context = context;
    this.settings = settings;
    this.features = features;
    flow =
        context
            .problem()
            .controlFlow()
            .filter(found -> settings.automatic())
            .orElse(new ControlFlow(List.of(), Map.of()));
  }

  /** With {@code hurried}, an early invariant counts for more than a strong one. */
  List<Stage> stages(boolean hurried) {
    List<Stage> stages = new ArrayList<>();
    if (!settings.domains().isEmpty()) {
      stages.add(whole(settings.domains()));
      stages.addAll(
          settings.automatic() ? List.of(split(settings.domains(), MAX_SPLITS)) : List.of());
      return stages;
    }
    if (hurried && !features.booleans.isEmpty()) {
      Set<Kind> kinds = EnumSet.of(Kind.BOOLEAN);
      stages.add(new Stage(name(kinds), () -> List.of(product(kinds, any -> true)), false));
    }
    boolean program = !flow.counter().isEmpty();
    if (program) {
      stages.add(whole(EnumSet.of(Kind.BOOLEAN, Kind.EQUALITY, Kind.INTERVAL)));
    } else {
      stages.add(whole(EnumSet.of(Kind.BOOLEAN, Kind.EQUALITY)));
      stages.add(whole(EnumSet.of(Kind.INTERVAL)));
    }
    // What holds of an array's cell depends on several conditions at once, so there cells go first.
    boolean cellsFirst = !features.indexOrder.isEmpty();
    if (settings.automatic() && cellsFirst) {
      stages.add(cells(EnumSet.of(Kind.EQUALITY, Kind.OCTAGON)));
    }
    if (settings.automatic() && !program) {
      stages.add(split(EnumSet.of(Kind.EQUALITY, Kind.INTERVAL), MAX_SPLITS));
    }
    stages.add(whole(EnumSet.of(Kind.OCTAGON)));
    stages.add(whole(EnumSet.of(Kind.POLYHEDRA)));
    if (settings.automatic()) {
      stages.addAll(
          cellsFirst ? List.of() : List.of(cells(EnumSet.of(Kind.EQUALITY, Kind.OCTAGON))));
      stages.add(
          split(
              program ? EnumSet.of(Kind.EQUALITY, Kind.OCTAGON) : EnumSet.of(Kind.OCTAGON),
              MAX_RELATIONAL_SPLITS));
    }
    stages.add(whole(EnumSet.of(Kind.CONGRUENCE)));
    if (settings.automatic()) {
      stages.add(cells(EnumSet.of(Kind.POLYHEDRA)));
      stages.add(split(EnumSet.of(Kind.POLYHEDRA), MAX_RELATIONAL_SPLITS));
    }
    return stages;
  }

  /** Partitioned only by the program counter and the user's predicates. */
  private Stage whole(Set<Kind> kinds) {
    return new Stage(
        name(kinds),
        () -> List.of(partitioned(kinds, List.of(), determined(kinds))),
        kinds.contains(Kind.INTERVAL));
  }

  /**
   * A pair of cells for each predicate, not their product: most have nothing to do with each other.
   */
  private Stage split(Set<Kind> kinds, int limit) {
    return new Stage(
        "partitioned " + name(kinds),
        () -> {
          Set<Term> determined = determined(EnumSet.noneOf(Kind.class));
          Set<Term> settled = settled();
          Stream<Term> booleans =
              features.booleans.stream().filter(variable -> !flow.counter().contains(variable));
          Stream<Term> atoms = features.predicates.stream();
          boolean relational = limit < MAX_SPLITS;
          return Stream.concat(relational ? atoms : booleans, relational ? booleans : atoms)
              .filter(predicate -> !settled.contains(predicate))
              .limit(limit)
              .map(predicate -> partitioned(kinds, List.of(predicate), determined))
              .toList();
        },
        false);
  }

  /** One cell for each valuation of the few predicates closest to the properties. */
  private Stage cells(Set<Kind> kinds) {
    return new Stage(
        "cells of " + name(kinds),
        () -> {
          Set<Term> settled = settled();
          // An atom about an array's cell is what we are after, not where it holds.
          List<Term> predicates =
              Stream.of(features.indexOrder, features.propertyAtoms, features.predicates)
                  .flatMap(Set::stream)
                  .distinct()
                  .filter(
                      predicate ->
                          !settled.contains(predicate)
                              && Walk.variables(predicate).stream()
                                  .allMatch(variable -> variable.sort().isScalar()))
                  .limit(flow.counter().isEmpty() ? MAX_CELL_PREDICATES : MAX_CELL_PREDICATES / 2)
                  .toList();
          return predicates.size() < 2
              ? List.of()
              : List.of(partitioned(kinds, predicates, determined(EnumSet.noneOf(Kind.class))));
        },
        false);
  }

  private static String name(Set<Kind> kinds) {
    return kinds.stream().sorted().map(Kind::label).collect(Collectors.joining("+"));
  }

  private Domain partitioned(Set<Kind> kinds, List<Term> extra, Set<Term> determined) {
    List<Term> predicates =
        Stream.of(flow.counter(), settings.predicates(), extra).flatMap(List::stream).toList();
    Function<List<Boolean>, Domain> cell =
        key -> {
          List<Boolean> location = key.subList(0, flow.counter().size());
          return product(
              kinds,
              dimension ->
                  !determined.contains(dimension)
                      && !predicates.contains(dimension)
                      && Walk.variables(dimension).stream()
                          .allMatch(variable -> flow.isLive(location, variable)));
        };
    return predicates.isEmpty() ? cell.apply(List.of()) : new Partitioned(predicates, cell);
  }

  private Domain product(Set<Kind> kinds, Predicate<Term> wanted) {
    List<Term> numbers = features.numbers.stream().filter(wanted).toList();
    List<Term> words = features.words.stream().filter(wanted).toList();
    List<Term> ordered = words.stream().filter(word -> word.width() <= MAX_ORDERED_WIDTH).toList();
    Library library = settings.library();
    List<Domain> factors = new ArrayList<>();
    if (kinds.contains(Kind.BOOLEAN)) {
      factors.add(new Booleans(features.booleans.stream().filter(wanted).toList()));
    }
    if (kinds.contains(Kind.EQUALITY)) {
      factors.add(new Equalities(numbers));
      features.packs.of(words, SUM_PACK).forEach(pack -> factors.add(new WrappedSums(pack)));
      words.stream()
          .collect(Collectors.groupingBy(Term::width, TreeMap::new, Collectors.toList()))
          .values()
          .forEach(alike -> factors.add(new EqualWords(alike)));
    }
    if (kinds.contains(Kind.CONGRUENCE)) {
      factors.add(new Congruences(Stream.concat(numbers.stream(), words.stream()).toList()));
    }
    if (settings.domains().isEmpty()
        && !Collections.disjoint(kinds, EnumSet.of(Kind.INTERVAL, Kind.OCTAGON))) {
      factors.add(new Atoms(features.predicates.stream().filter(wanted).limit(MAX_ATOMS).toList()));
    }
    for (List<Term> family : List.of(numbers, ordered)) {
      if (!Collections.disjoint(kinds, EnumSet.of(Kind.INTERVAL, Kind.OCTAGON, Kind.POLYHEDRA))) {
        factors.add(Bounds.intervals(family, features.thresholds));
      }
      for (List<Term> pack :
          kinds.contains(Kind.OCTAGON)
              ? features.packs.of(family, OCTAGON_PACK)
              : List.<List<Term>>of()) {
        factors.add(library.octagons(pack, features.thresholds));
      }
      for (List<Term> pack :
          kinds.contains(Kind.POLYHEDRA)
              ? features.packs.of(family, POLYHEDRON_PACK)
              : List.<List<Term>>of()) {
        factors.add(new Delayed(library.polyhedra(pack), pack, RADIUS));
      }
    }
    return new Product(factors);
  }

  /** The predicates that the lemmas fix, or tie to another one. */
  private Set<Term> settled() {
    Set<Term> settled = new HashSet<>();
    for (Lemma lemma : context.lemmas().since(0)) {
      Term formula = lemma.formula();
      Term atom =
          formula.op() == Op.EQ && formula.arg(0).sort().isBool() ? formula.arg(1) : formula;
      settled.add(atom.op() == Op.NOT ? atom.arg(0) : atom);
    }
    return settled;
  }

  /** The dimensions that the lemmas' equations fix from the others. Intervals still want them. */
  private Set<Term> determined(Set<Kind> kinds) {
    Map<Term, Linear> solved = new LinkedHashMap<>();
    for (Lemma lemma :
        kinds.contains(Kind.INTERVAL) ? List.<Lemma>of() : context.lemmas().since(0)) {
      Linear form =
          Comparison.of(lemma.formula())
              .filter(found -> found.relation() == Comparison.Relation.EQ)
              .map(Comparison::form)
              .orElse(Linear.of(Rational.ZERO));
      for (Map.Entry<Term, Linear> entry : solved.entrySet()) {
        form = form.substitute(entry.getKey(), entry.getValue());
      }
      if (!form.isConstant()) {
        solved.put(form.coefficients().lastKey(), form.solve(form.coefficients().lastKey()));
      }
    }
    return solved.keySet();
  }
}

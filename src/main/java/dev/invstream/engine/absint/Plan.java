package dev.invstream.engine.absint;

import dev.invstream.domain.Domain;
import dev.invstream.domain.Partitioned;
import dev.invstream.domain.Product;
import dev.invstream.engine.absint.features.DomainSpec;
import dev.invstream.engine.absint.features.Domains;
import dev.invstream.engine.absint.features.Features;
import dev.invstream.term.Comparison;
import dev.invstream.term.Linear;
import dev.invstream.term.Op;
import dev.invstream.term.Rational;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The stages for a model, cheap ones first. */
final class Plan {
  private static final Tuning.Sizes SIZES = Tuning.DEFAULT.sizes();

  /** What every cell can afford. */
  private static final List<DomainSpec> LIGHT =
      List.of(Domains.CELL_EQUALITY, Domains.INTERVAL, Domains.RESIDUES);

  private final Workbench bench;
  private final Settings settings;
  private final Features features;
  private final Guards guards;

  /** The locations that any stage has reached. */
  private final Set<List<Term>> reached = new LinkedHashSet<>();

  Plan(Workbench bench, Settings settings) {
    this.bench = bench;
    this.settings = settings;
    features = bench.features();
    guards = new Guards(bench);
  }

  /** With {@code streaming}, there is no property, and an early invariant counts. */
  List<Stage> stages(boolean streaming) {
    if (!settings.domains().isEmpty()) {
      return chosen(Domains.all().stream().filter(settings.domains()::contains).toList());
    }
    List<Stage> stages = new ArrayList<>();
    int known =
        bench.context().problem().controlFlow().map(flow -> flow.locations().size()).orElse(0);
    if (streaming && !bench.locations().counter().isEmpty() && known <= SIZES.listedCells()) {
      stages.add(whole("locations", List.of(), Stage.Role.SURVEY));
    }
    stages.add(
        whole(name(Domains.BASIC), with(Domains.BASIC, Domains.TEMPLATES), Stage.Role.BASIS));
    List<DomainSpec> further =
        Domains.FURTHER.stream().filter(row -> row.suits().test(features)).toList();

    boolean multiplies = features.arithmetic.multiplies();
    stages.addAll(multiplies ? ifSuited(Domains.POLYNOMIAL_EQUALITY) : List.of());
    if (settings.automatic()) {
      Modes modes = new Modes(bench);
      stages.add(cells("modes", List.of(modes.offsets()), modes::splitters, 1));
      stages.add(phases(LIGHT, 1));
    }
    further.forEach(row -> stages.add(whole(row.name(), List.of(row), Stage.Role.REFINEMENT)));
    stages.addAll(
        !multiplies && streaming
            ? ifSuited(Domains.POLYNOMIAL_EQUALITY)
            : ifSuited(Domains.PRODUCTS));
    if (settings.automatic()) {
      stages.add(phases(LIGHT, SIZES.phases()));
      stages.add(split(List.of(Domains.CELL_EQUALITY, Domains.INTERVAL), SIZES.splits()));
      List<DomainSpec> costly =
          further.stream().filter(row -> !row.equals(Domains.CONGRUENCE)).toList();
      for (int phases : List.of(1, SIZES.phases())) {
        costly.forEach(row -> stages.add(phases(with(LIGHT, row), phases)));
      }
      costly.forEach(row -> stages.add(split(List.of(row), SIZES.relationalSplits())));
    }
    if (multiplies && settings.automatic()) {
      stages.add(phases(List.of(Domains.POLYNOMIAL_EQUALITY), 1));
    }
    // A non-linear lemma slows every engine down, so a linear proof gets its chance first.
    stages.addAll(!multiplies && !streaming ? ifSuited(Domains.POLYNOMIAL_EQUALITY) : List.of());
    return stages;
  }

  private List<Stage> ifSuited(DomainSpec row) {
    return row.suits().test(features)
        ? List.of(whole(row.name(), List.of(row), Stage.Role.REFINEMENT))
        : List.of();
  }

  private List<Stage> chosen(List<DomainSpec> rows) {
    Stage whole =
        whole(
            name(rows),
            rows,
            rows.contains(Domains.INTERVAL) ? Stage.Role.BASIS : Stage.Role.CHOSEN);
    return settings.automatic()
        ? List.of(whole, phases(rows, 1), split(rows, SIZES.splits()))
        : List.of(whole);
  }

  private static List<DomainSpec> with(List<DomainSpec> rows, DomainSpec more) {
    return Stream.concat(rows.stream(), Stream.of(more)).toList();
  }

  private static String name(List<DomainSpec> rows) {
    return rows.stream().map(DomainSpec::name).collect(Collectors.joining("+"));
  }

  /** Partitioned only by the program counter and the user's predicates. */
  private Stage whole(String name, List<DomainSpec> rows, Stage.Role role) {
    boolean reduce = !rows.contains(Domains.INTERVAL);
    return new Stage(
        name,
        location -> layout(location, List.of(), product(rows, location, reduce)),
        1,
        role,
        () -> true);
  }

  /** A cell for each valuation of a location's guards, with a phase for each way into it. */
  private Stage phases(List<DomainSpec> rows, int phases) {
    return cells((phases > 1 ? "phases of " : "cells of ") + name(rows), rows, guards::at, phases);
  }

  private Stage cells(
      String name, List<DomainSpec> rows, UnaryOperator<List<Term>> by, int phases) {
    return new Stage(
        name,
        location -> {
          List<Term> own = unsettled(by.apply(location).stream(), location).toList();
          return layout(location, own, product(rows, location, true, own));
        },
        phases,
        Stage.Role.REFINEMENT,
        // The residues are cheap, and have had no stage before the one with the guards.
        () ->
            phases > 1
                || rows.equals(LIGHT)
                || reached.stream().anyMatch(at -> !by.apply(at).isEmpty()));
  }

  /**
   * A pair of cells for each predicate, not their product: most have nothing to do with each other.
   */
  private Stage split(List<DomainSpec> rows, int limit) {
    Stream<Term> booleans =
        features.booleans.stream().filter(bit -> !bench.locations().counter().contains(bit));
    Stream<Term> atoms = features.predicates.stream();
    boolean relational = limit < SIZES.splits();
    List<Term> predicates =
        Stream.concat(relational ? atoms : booleans, relational ? booleans : atoms).toList();
    return new Stage(
        "partitioned " + name(rows),
        location -> {
          Domain each = product(rows, location, true);
          List<Domain> pairs =
              unsettled(predicates.stream(), location)
                  .limit(limit)
                  .<Domain>map(predicate -> new Partitioned(List.of(predicate), key -> each))
                  .toList();
          return layout(location, List.of(), new Product(pairs));
        },
        1,
        Stage.Role.REFINEMENT,
        () -> !predicates.isEmpty());
  }

  private Stage.Layout layout(List<Term> location, List<Term> own, Domain domain) {
    reached.add(location);
    return new Stage.Layout(
        Stream.concat(settings.predicates().stream(), own.stream()).distinct().toList(), domain);
  }

  private Domain product(List<DomainSpec> rows, List<Term> location, boolean reduce) {
    return product(rows, location, reduce, List.of());
  }

  /** With {@code reduce}, without the dimensions that the invariants fix from the others. */
  private Domain product(
      List<DomainSpec> rows, List<Term> location, boolean reduce, List<Term> splitBy) {
    Set<Term> known = new HashSet<>(reduce ? determined(location) : Set.of());
    known.addAll(bench.locations().counter());
    known.addAll(settings.predicates());
    known.addAll(splitBy);
    List<Domain> factors = new ArrayList<>();
    for (DomainSpec row : rows) {
      List<Term> dimensions =
          row.dimensions().apply(features).stream()
              .filter(dimension -> !known.contains(dimension))
              .filter(dimension -> features.isLive(bench.locations(), location, dimension))
              .toList();
      if (!dimensions.isEmpty()) {
        factors.addAll(row.factory().over(dimensions, features, settings.library()));
      }
    }
    return new Product(factors);
  }

  /** Without those that are dead at the location, or that the invariants fix or tie to another. */
  private Stream<Term> unsettled(Stream<Term> predicates, List<Term> location) {
    Set<Term> settled = determined(location);
    for (Term fact : bench.lemmas().at(location)) {
      Term atom = fact.op() == Op.EQ && fact.arg(0).sort().isBool() ? fact.arg(1) : fact;
      settled.add(atom.op() == Op.NOT ? atom.arg(0) : atom);
    }
    return predicates.filter(
        predicate ->
            !settled.contains(predicate)
                && features.isLive(bench.locations(), location, predicate));
  }

  /** The dimensions that equations among the invariants give as whole functions of the others. */
  private Set<Term> determined(List<Term> location) {
    Map<Term, Linear> solved = new LinkedHashMap<>();
    Set<Term> words = new HashSet<>();
    for (Term fact : bench.lemmas().at(location)) {
      if (fact.op() != Op.EQ) {
        continue;
      } else if (fact.arg(0).sort() instanceof Sort.BitVec && fact.arg(1).isConst()) {
        words.add(fact.arg(0));
      }
      Linear form = Comparison.of(fact).map(Comparison::form).orElse(Linear.of(Rational.ZERO));
      for (Map.Entry<Term, Linear> entry : solved.entrySet()) {
        form = form.substitute(entry.getKey(), entry.getValue());
      }
      Linear reduced = form;
      reduced.coefficients().keySet().stream()
          .filter(summand -> summand.isVar() && reduced.solvableFor(summand))
          .max(Comparator.naturalOrder())
          .filter(last -> reduced.coefficients().keySet().stream().allMatch(Term::isVar))
          .ifPresent(last -> solved.put(last, reduced.solve(last)));
    }
    words.addAll(solved.keySet());
    return words;
  }
}

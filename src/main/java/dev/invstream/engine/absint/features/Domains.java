package dev.invstream.engine.absint.features;

import dev.invstream.domain.Atoms;
import dev.invstream.domain.Booleans;
import dev.invstream.domain.Bounds;
import dev.invstream.domain.Congruences;
import dev.invstream.domain.Delayed;
import dev.invstream.domain.Domain;
import dev.invstream.domain.EqualWords;
import dev.invstream.domain.Equalities;
import dev.invstream.domain.Library;
import dev.invstream.domain.Offsets;
import dev.invstream.domain.WrappedSums;
import dev.invstream.domain.congruence.AffineWords;
import dev.invstream.domain.congruence.Lattices;
import dev.invstream.domain.polynomial.Arithmetic;
import dev.invstream.term.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The table of domains. A new domain is one row, and the plan gives it stages. */
public final class Domains {
  private static final Tuning SIZES = Tuning.DEFAULT;

  static final DomainSpec BOOLEAN =
      new DomainSpec(
          "boolean",
          features -> true,
          features -> features.booleans,
          (dimensions, features, library) -> List.of(new Booleans(dimensions)));

  static final DomainSpec EQUALITY =
      new DomainSpec("equality", features -> true, Features::scalars, Domains::equalities);

  /** The part of the equalities that is cheap enough for every cell: no sums of words. */
  public static final DomainSpec CELL_EQUALITY =
      new DomainSpec(
          EQUALITY.name(),
          EQUALITY.suits(),
          Features::scalars,
          (dimensions, features, library) ->
              Stream.concat(
                      equalities(numbers(dimensions), features, library).stream(),
                      Stream.of(new Offsets(words(dimensions))))
                  .toList());

  public static final DomainSpec INTERVAL =
      new DomainSpec(
          "interval",
          features -> true,
          Domains::ordered,
          (dimensions, features, library) ->
              List.of(Bounds.intervals(dimensions, features.thresholds)));

  /** The part of the congruences that relates no dimensions, and is cheap enough for every cell. */
  public static final DomainSpec RESIDUES =
      new DomainSpec(
          "congruence",
          features -> features.scalars().stream().anyMatch(scalar -> !scalar.sort().isReal()),
          Features::scalars,
          (dimensions, features, library) -> List.of(new Congruences(dimensions)));

  public static final DomainSpec CONGRUENCE =
      new DomainSpec(RESIDUES.name(), RESIDUES.suits(), Features::scalars, Domains::congruences);

  static final DomainSpec OCTAGON =
      relational(
          "octagon",
          SIZES.octagonPack(),
          (pack, features, library) -> List.of(library.octagons(pack, features.thresholds)));

  static final DomainSpec POLYHEDRA =
      relational(
          "polyhedra",
          SIZES.pack(),
          (pack, features, library) ->
              List.of(new Delayed(library.polyhedra(pack), pack, SIZES.radius())));

  /** The model's own comparisons, with any constant. It comes with the automatic stages only. */
  public static final DomainSpec TEMPLATES =
      new DomainSpec(
          "templates",
          features -> true,
          features -> features.predicates.stream().limit(SIZES.atoms()).toList(),
          (atoms, features, library) ->
              List.of(new Atoms(atoms), Bounds.templates(atoms, features.thresholds)));

  public static final DomainSpec POLYNOMIAL_EQUALITY =
      new DomainSpec(
          "polynomial",
          features -> features.arithmetic.multiplies() || features.arithmetic.accumulates(),
          features -> features.arithmetic.operands(),
          (dimensions, features, library) -> Arithmetic.equalities(dimensions, features.packs));

  public static final DomainSpec PRODUCTS =
      new DomainSpec(
          "products",
          features -> !features.arithmetic.sums().isEmpty(),
          features -> features.arithmetic.dimensions(),
          (dimensions, features, library) ->
              List.of(Arithmetic.inequalities(dimensions, features.thresholds)));

  /** The two together. Automatic stages take them apart, as inequalities cost far more. */
  private static final DomainSpec POLYNOMIAL =
      new DomainSpec(
          POLYNOMIAL_EQUALITY.name(),
          POLYNOMIAL_EQUALITY.suits(),
          PRODUCTS.dimensions(),
          (dimensions, features, library) ->
              Stream.of(POLYNOMIAL_EQUALITY, PRODUCTS)
                  .flatMap(row -> row.factory().over(dimensions, features, library).stream())
                  .toList());

  /**
   * It has no dimensions here, since its points are structures: an engine of its own joins them.
   */
  public static final DomainSpec QUANTIFIED =
      new DomainSpec(
          "quantified",
          features -> false,
          features -> List.of(),
          (dimensions, features, library) -> List.of());

  /** Those that the first stage has together. */
  public static final List<DomainSpec> BASIC = List.of(BOOLEAN, EQUALITY, INTERVAL);

  /** Those that get stages of their own, in this order. */
  public static final List<DomainSpec> FURTHER = List.of(OCTAGON, POLYHEDRA, CONGRUENCE);

  private Domains() {}

  /** The rows that the user can choose from. */
  public static List<DomainSpec> all() {
    return Stream.of(BASIC, FURTHER, List.of(POLYNOMIAL, QUANTIFIED))
        .flatMap(List::stream)
        .toList();
  }

  private static List<Term> ordered(Features features) {
    return features.scalars().stream()
        .filter(scalar -> scalar.sort().isNumeric() || scalar.width() <= SIZES.orderedWidth())
        .toList();
  }

  private static List<Term> numbers(List<Term> dimensions) {
    return dimensions.stream().filter(dimension -> dimension.sort().isNumeric()).toList();
  }

  private static List<Term> words(List<Term> dimensions) {
    return dimensions.stream().filter(dimension -> !dimension.sort().isNumeric()).toList();
  }

  private static List<Domain> equalities(List<Term> dimensions, Features features, Library unused) {
    List<Domain> factors = new ArrayList<>();
    features
        .packs
        .of(numbers(dimensions), SIZES.equalities())
        .forEach(pack -> factors.add(new Equalities(pack)));
    List<Term> words = words(dimensions);
    features.packs.of(words, SIZES.pack()).forEach(pack -> factors.add(new WrappedSums(pack)));
    words.stream()
        .collect(Collectors.groupingBy(Term::width, TreeMap::new, Collectors.toList()))
        .values()
        .forEach(alike -> factors.add(new EqualWords(alike)));
    return factors;
  }

  private static List<Domain> congruences(
      List<Term> dimensions, Features features, Library unused) {
    List<Domain> factors = new ArrayList<>(List.of(new Congruences(dimensions)));
    List<Term> integers = dimensions.stream().filter(each -> each.sort().isInt()).toList();
    features
        .packs
        .of(integers, SIZES.pack())
        .forEach(pack -> factors.add(new Lattices(pack, features.moduli)));
    features
        .packs
        .of(words(dimensions), SIZES.pack())
        .forEach(pack -> factors.add(new AffineWords(pack)));
    return factors;
  }

  /** Intervals for all dimensions, and a relational element for each pack of them. */
  private static DomainSpec relational(String name, int packSize, DomainSpec.Factory ofPack) {
    return new DomainSpec(
        name,
        features -> ordered(features).size() > 1,
        Domains::ordered,
        (dimensions, features, library) -> {
          List<Domain> factors =
              new ArrayList<>(List.of(Bounds.intervals(dimensions, features.thresholds)));
          for (List<Term> family : List.of(numbers(dimensions), words(dimensions))) {
            features
                .packs
                .of(family, packSize)
                .forEach(pack -> factors.addAll(ofPack.over(pack, features, library)));
          }
          return factors;
        });
  }
}

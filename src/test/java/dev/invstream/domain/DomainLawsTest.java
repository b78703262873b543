package dev.invstream.domain;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.invstream.domain.congruence.AffineWords;
import dev.invstream.domain.congruence.Lattices;
import dev.invstream.domain.elina.Elina;
import dev.invstream.domain.polynomial.Polynomials;
import dev.invstream.format.infix.Infix;
import dev.invstream.term.Comparison;
import dev.invstream.term.Linear;
import dev.invstream.term.Rational;
import dev.invstream.term.Sort;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.testing.Fixtures;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The laws of every domain, in both implementations, on seeded random points. */
class DomainLawsTest {
  private final Terms terms = new Terms();
  private final List<Term> integers = variables("x y z", Sort.INT);
  private final List<Term> mixed =
      List.of(integers.get(0), terms.var("r", Sort.REAL), terms.var("s", Sort.REAL));
  private final List<Term> words =
      List.of(
          terms.var("u", new Sort.BitVec(3)),
          terms.var("v", new Sort.BitVec(3)),
          terms.var("w", new Sort.BitVec(4)));
  private final List<Term> booleans = variables("a b c d", Sort.BOOL);
  private final Thresholds thresholds =
      new Thresholds(
          List.of(
              new Comparison(
                  Linear.summand(mixed.get(1)).withConstant(Rational.of(-5)),
                  Comparison.Relation.LT)),
          List.of(Rational.of(3), Rational.of(40)));

  /** For every domain. */
  @Retention(RetentionPolicy.RUNTIME)
  @ParameterizedTest
  @ValueSource(
      strings = {
        "boolean",
        "atoms",
        "interval",
        "real interval",
        "word interval",
        "congruence",
        "known bits",
        "equality",
        "equal words",
        "offsets",
        "real offsets",
        "word offsets",
        "wrapped sums",
        "polynomial",
        "lattice",
        "affine words",
        "octagon",
        "word octagon",
        "polyhedra",
        "real polyhedra",
        "word polyhedra",
        "product",
        "partitioned",
        "elina octagon",
        "elina polyhedra",
        "elina real polyhedra"
      })
  @interface Each {}

  private List<Term> variables(String names, Sort sort) {
    return Arrays.stream(names.split(" ")).map(name -> terms.var(name, sort)).toList();
  }

  private Domain domain(String name) {
    Library library = name.startsWith("elina") ? Fixtures.elina(statistic -> {}) : Library.BUILTIN;
    List<Term> numbers = name.contains("real") ? mixed : name.contains("word") ? words : integers;
    return switch (name.replaceAll("^(elina )?(real |word )?", "")) {
      case "boolean" -> new Booleans(booleans);
      case "atoms" -> new Atoms(booleans);
      case "interval" -> Bounds.intervals(numbers, thresholds);
      case "congruence" -> new Congruences(numbers);
      case "known bits" -> new Congruences(words);
      case "equality" -> new Equalities(mixed);
      case "equal words" -> new EqualWords(words.subList(0, 2));
      case "offsets" -> new Offsets(numbers);
      case "wrapped sums" -> new WrappedSums(words);
      case "polynomial" -> new Polynomials(integers.subList(0, 2), 3, any -> true);
      case "lattice" -> new Lattices(integers);
      case "affine words" -> new AffineWords(words);
      case "octagon" -> library.octagons(numbers, thresholds);
      case "polyhedra" -> new Delayed(library.polyhedra(numbers), numbers, 2);
      case "product" ->
          new Product(List.of(domain("interval"), domain("congruence"), domain("boolean")));
      default -> new Partitioned(booleans.subList(0, 2), key -> domain("octagon"));
    };
  }

  private Point point(Random random, int spread, boolean signed) {
    Map<Term, Rational> values = new HashMap<>();
    booleans.forEach(b -> values.put(b, Rational.of(random.nextInt(2))));
    words.forEach(
        w ->
            values.put(
                w,
                Rational.of(random.nextInt(1 << w.width()) - (signed ? 1 << (w.width() - 1) : 0))));
    mixed.forEach(
        r ->
            values.put(
                r,
                Rational.of(random.nextInt(-spread, spread + 1))
                    .divide(Rational.of(1 + random.nextInt(3)))));
    integers.forEach(x -> values.put(x, Rational.of(random.nextInt(-spread, spread + 1))));
    return values::get;
  }

  @Each
  void joinAndWideningKeepWhatWasThereAndAddThePoint(String name) {
    for (int seed = 0; seed < 40; seed++) {
      Random random = new Random(seed);
      List<Point> probes = Stream.generate(() -> point(random, 3, false)).limit(60).toList();
      Element element = domain(name).bottom();
      assertFalse(element.holds(probes.get(0)));
      for (Point point : probes.subList(0, 8)) {
        Element joined = element.join(point);
        Element widened = element.widen(point);
        assertTrue(joined.holds(point) && widened.holds(point), "seed " + seed);
        for (Point probe : probes) {
          assertTrue(!element.holds(probe) || joined.holds(probe), "seed " + seed);
          assertTrue(!joined.holds(probe) || widened.holds(probe), "seed " + seed);
        }
        element = seed % 2 == 0 ? joined : widened;
      }
    }
  }

  @Each
  void joinIgnoresOrderAndRepetition(String name) {
    for (int seed = 0; seed < 40; seed++) {
      Random random = new Random(seed);
      List<Point> points =
          new ArrayList<>(
              Stream.generate(() -> point(random, 2, false)).limit(1 + seed % 6).toList());
      Element first = hull(domain(name), points);
      points.addAll(List.copyOf(points));
      Collections.shuffle(points, random);
      assertSameSet(first, hull(domain(name), points), random);
    }
  }

  @Each
  void everyChainOfWideningsEnds(String name) {
    Random random = new Random(1);
    Element element = domain(name).bottom();
    int steps = 0;
    for (int round = 1; round <= 3000; round++) {
      Point point = point(random, round * round, false);
      if (!element.holds(point)) {
        element = element.widen(point);
        steps++;
      }
    }
    assertTrue(steps < 300, steps + " steps");
  }

  @Each
  void theFormulaHoldsExactlyWhereTheElementDoes(String name) {
    for (int seed = 0; seed < 40; seed++) {
      Random random = new Random(seed);
      boolean signed = seed % 2 == 1;
      Element element =
          hull(
              domain(name),
              Stream.generate(() -> point(random, 2, signed)).limit(1 + seed % 7).toList());
      Term formula = new Space(terms, signed).conjunction(element.constraints());
      for (int i = 0; i < 100; i++) {
        Point probe = point(random, 2, signed);
        assertSame(
            terms.bool(element.holds(probe)),
            new Substitution(
                    terms, variable -> terms.constant(probe.get(variable), variable.sort()))
                .apply(formula),
            formula::toString);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"octagon", "polyhedra"})
  void elinaJoinsSmallIntegerPointsAsWeDo(String name) {
    for (int seed = 0; seed < 100; seed++) {
      Random random = new Random(seed);
      List<Point> points =
          Stream.generate(() -> point(random, 2, false)).limit(1 + seed % 9).toList();
      assertSameSet(hull(domain(name), points), hull(domain("elina " + name), points), random);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"1/3", "4294967296", "9007199254740993", "9223372036854775813"})
  void whatElinaCannotRepresentGoesToTheBuiltInDomainAndIsCounted(String number) {
    List<String> counted = new ArrayList<>();
    Elina elina = Fixtures.elina(counted::add);
    List<Term> reals = mixed.subList(1, 3);
    Point odd = dimension -> Rational.parse(number);
    for (Domain domain : List.of(elina.octagons(reals, thresholds), elina.polyhedra(reals))) {
      Element element =
          hull(domain, List.of(dimension -> Rational.ZERO, dimension -> Rational.MINUS_ONE, odd));
      assertTrue(element.holds(odd));
      assertFalse(element.holds(dimension -> Rational.parse(number).add(Rational.ONE)));
    }
    assertEquals(
        List.of("elina_operations", "elina_fallbacks", "elina_operations", "elina_fallbacks"),
        counted);
    assertEquals(
        1.0, Double.parseDouble("1") + Double.MIN_NORMAL, "the thread must round to nearest again");
  }

  @Test
  void polyhedraAreTheExactHull() {
    List<Term> plane = integers.subList(0, 2);
    Element triangle =
        hull(
            new Polyhedra(plane),
            Stream.of(List.of(0, 0), List.of(1, 1), List.of(0, 4), List.of(2, 2), List.of(1, 2))
                .<Point>map(at -> dimension -> Rational.of(at.get(plane.indexOf(dimension))))
                .toList());
    assertEquals(
        Set.of("0 <= x", "x <= y", "x + y <= 4"),
        triangle.constraints().stream()
            .map(face -> Infix.of(face.toTerm(new Space(terms, false))))
            .collect(Collectors.toSet()));
  }

  @Test
  void packsHoldRelatedDimensionsAndStaySmall() {
    List<Term> all = variables("p q r s t", Sort.INT);
    Packs packs =
        new Packs(
            List.of(
                Set.of(all.get(0), all.get(3)),
                Set.of(all.get(1), all.get(2)),
                Set.of(all.get(3), all.get(4))));
    assertEquals(
        List.of(List.of(all.get(0), all.get(3), all.get(4)), all.subList(1, 3)), packs.of(all, 3));
  }

  private static Element hull(Domain domain, List<Point> points) {
    Element element = domain.bottom();
    for (Point point : points) {
      element = element.join(point);
    }
    return element;
  }

  private void assertSameSet(Element a, Element b, Random random) {
    for (int i = 0; i < 300; i++) {
      Point probe = point(random, 3, false);
      assertEquals(
          a.holds(probe), b.holds(probe), () -> a.constraints() + " against " + b.constraints());
    }
  }
}

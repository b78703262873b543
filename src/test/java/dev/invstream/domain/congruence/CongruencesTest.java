package dev.invstream.domain.congruence;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.invstream.domain.Domain;
import dev.invstream.domain.Element;
import dev.invstream.domain.Point;
import dev.invstream.domain.Space;
import dev.invstream.term.Rational;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The relational congruences against enumeration. */
class CongruencesTest {
  private final Terms terms = new Terms();

  private static Element hull(Domain domain, List<Term> dimensions, List<List<Integer>> points) {
    Element element = domain.bottom();
    for (List<Integer> point : points) {
      element = element.join(at(dimensions, point));
    }
    return element;
  }

  private static Point at(List<Term> dimensions, List<Integer> values) {
    return dimension -> Rational.of(values.get(dimensions.indexOf(dimension)));
  }

  /** All that the differences of the points reach from the first, modulo the sizes. */
  private static Set<List<Integer>> closure(List<List<Integer>> points, List<Integer> sizes) {
    List<List<Integer>> found = new ArrayList<>(points.subList(0, 1));
    Set<List<Integer>> seen = new HashSet<>(found);
    for (int next = 0; next < found.size(); next++) {
      List<Integer> from = found.get(next);
      points.stream()
          .map(
              point ->
                  IntStream.range(0, sizes.size())
                      .mapToObj(
                          i ->
                              Math.floorMod(
                                  from.get(i) + point.get(i) - points.get(0).get(i), sizes.get(i)))
                      .toList())
          .filter(seen::add)
          .forEach(found::add);
    }
    return seen;
  }

  private static void assertExact(
      Domain domain, List<Term> dimensions, List<Integer> sizes, int seed, boolean periodic) {
    Random random = new Random(seed);
    Supplier<List<Integer>> any = () -> sizes.stream().map(random::nextInt).toList();
    List<List<Integer>> points = Stream.generate(any).limit(1 + seed % 4).toList();
    List<List<Integer>> joined = new ArrayList<>(points);
    for (int i = 0; periodic && i < sizes.size(); i++) {
      List<Integer> shifted = new ArrayList<>(points.get(0));
      shifted.set(i, shifted.get(i) + sizes.get(i));
      joined.add(shifted);
    }
    Element element = hull(domain, dimensions, joined);
    Set<List<Integer>> expected = closure(points, sizes);
    Stream.concat(expected.stream(), Stream.generate(any).limit(200))
        .forEach(
            probe ->
                assertEquals(
                    expected.contains(probe),
                    element.holds(at(dimensions, probe)),
                    "seed " + seed));
  }

  @Test
  void affineWordsHoldJustTheAffineCombinations() {
    List<Term> words =
        List.of(
            terms.var("u", new Sort.BitVec(3)),
            terms.var("v", new Sort.BitVec(4)),
            terms.var("w", new Sort.BitVec(2)));
    for (int seed = 0; seed < 60; seed++) {
      assertExact(new AffineWords(words), words, List.of(8, 16, 4), seed, false);
    }
  }

  @Test
  void latticesHoldJustTheWholeCombinations() {
    List<Term> integers = Stream.of("x", "y", "z").map(name -> terms.var(name, Sort.INT)).toList();
    for (int seed = 0; seed < 60; seed++) {
      assertExact(new Lattices(integers), integers, List.of(6, 12, 4), seed, true);
    }
  }

  @Test
  void congruencesAreWrittenWithShortCoefficients() {
    List<Term> integers = List.of(terms.var("x", Sort.INT), terms.var("y", Sort.INT));
    assertEquals(
        List.of("(= (mod x 2) 1)", "(= (mod (+ x (* 2 y)) 4) 1)"),
        written(
            hull(
                new Lattices(integers),
                integers,
                List.of(List.of(1, 0), List.of(3, 1), List.of(5, 0)))));
    Sort word = new Sort.BitVec(32);
    List<Term> words = List.of(terms.var("u", word), terms.var("v", word));
    assertEquals(
        List.of("(= (bvmul (_ bv3 32) u) (bvmul (_ bv5 32) v))"),
        written(hull(new AffineWords(words), words, List.of(List.of(0, 0), List.of(5, 3)))));
  }

  private List<String> written(Element element) {
    Space space = new Space(terms, false);
    return element.constraints().stream().map(each -> space.formula(each).toString()).toList();
  }
}

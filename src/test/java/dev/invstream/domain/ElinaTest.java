package dev.invstream.domain;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.invstream.term.Rational;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.testing.Fixtures;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** ELINA's elements grow in place, and must still behave as values. */
class ElinaTest {
  private final Terms terms = new Terms();

  @ParameterizedTest
  @CsvSource({"octagon,2", "octagon,5", "octagon,12", "polyhedra,2", "polyhedra,3", "polyhedra,12"})
  void anyElementCanBeGrownAgainAndEqualsOurs(String kind, int size) {
    List<String> counted = new ArrayList<>();
    Library elina = Fixtures.elina(counted::add);
    List<Term> dimensions =
        IntStream.range(0, size).mapToObj(i -> terms.var("x" + i, Sort.INT)).toList();
    Function<Library, Element> bottom =
        library ->
            (kind.equals("octagon")
                    ? library.octagons(dimensions, Thresholds.NONE)
                    : library.polyhedra(dimensions))
                .bottom();
    for (int seed = 0; seed < 20; seed++) {
      Random random = new Random(seed);
      List<Element> theirs = new ArrayList<>(List.of(bottom.apply(elina)));
      List<Element> ours = new ArrayList<>(List.of(bottom.apply(Library.BUILTIN)));
      List<Point> points = new ArrayList<>();
      for (int step = 0; step < 10; step++) {
        Map<Term, Rational> values = new HashMap<>();
        dimensions.forEach(
            x -> values.put(x, Rational.of(random.nextInt(size) < 3 ? random.nextInt(5) - 2 : 0)));
        points.add(values::get);
        int from = random.nextInt(4) == 0 ? random.nextInt(step + 1) : step;
        theirs.add(theirs.get(from).join(values::get));
        ours.add(ours.get(from).join(values::get));
        theirs.get(random.nextInt(step + 2)).constraints();
      }
      for (int i = ours.size() - 1; i >= 0; i--) {
        for (Point point : points) {
          assertEquals(ours.get(i).holds(point), theirs.get(i).holds(point), "seed " + seed);
        }
      }
    }
    assertTrue(counted.contains("elina_operations"));
  }

  @Test
  void pointsAreJoinedInOneBatchWhenTheElementIsRead() {
    List<String> counted = new ArrayList<>();
    List<Term> dimensions = List.of(terms.var("x", Sort.INT), terms.var("y", Sort.INT));
    Element element = Fixtures.elina(counted::add).octagons(dimensions, Thresholds.NONE).bottom();
    for (long i = 0; i < 100; i++) {
      Rational value = Rational.of(i);
      element = element.join(dimension -> value);
    }
    assertEquals(List.of(), counted);
    assertTrue(element.holds(dimension -> Rational.of(99)));
    assertFalse(element.holds(dimension -> Rational.of(dimensions.indexOf(dimension))));
    assertEquals(List.of("elina_operations"), counted);
  }
}

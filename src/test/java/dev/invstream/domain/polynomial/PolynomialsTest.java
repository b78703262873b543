package dev.invstream.domain.polynomial;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.invstream.domain.Element;
import dev.invstream.domain.Space;
import dev.invstream.format.infix.Infix;
import dev.invstream.term.Rational;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The generators that the states of some loops give. */
class PolynomialsTest {
  private final Terms terms = new Terms();

  private List<String> generators(String names, Stream<List<Long>> states) {
    List<Term> dimensions =
        Arrays.stream(names.split(" ")).map(name -> terms.var(name, Sort.INT)).toList();
    Element element = Polynomials.over(dimensions).bottom();
    for (List<Long> state : states.toList()) {
      element = element.join(dimension -> Rational.of(state.get(dimensions.indexOf(dimension))));
    }
    Space space = new Space(terms, false);
    return element.constraints().stream().map(each -> Infix.of(space.formula(each))).toList();
  }

  @Test
  void aSumOfCubesHasOneGenerator() {
    assertEquals(
        List.of("4 * s = i * i + 2 * (i * i * i) + i * i * i * i"),
        generators(
            "i s",
            Stream.iterate(
                    List.of(0L, 0L),
                    old -> List.of(old.get(0) + 1, old.get(1) + (long) Math.pow(old.get(0) + 1, 3)))
                .limit(60)));
  }

  @Test
  void divisionIsFoundAmongFreeVariablesAndItsMultiplesAreNotListed() {
    Random random = new Random(1);
    assertEquals(
        List.of("x = r + y * q"),
        generators(
            "x y q r",
            Stream.generate(() -> List.of(random.nextLong(1000), random.nextLong(1, 50)))
                .map(
                    in ->
                        List.of(in.get(0), in.get(1), in.get(0) / in.get(1), in.get(0) % in.get(1)))
                .limit(400)));
  }

  @Test
  void casesAreNotListedAsAProduct() {
    assertEquals(
        List.of(),
        generators("x y", LongStream.range(0, 100).mapToObj(x -> List.of(x, Math.max(x, 50)))));
  }

  @Test
  void aPairOfLinesIsNotListedButAHyperbolaIs() {
    assertEquals(
        List.of(),
        generators("x y", LongStream.range(0, 100).mapToObj(x -> List.of(x, x + x % 2))));
    assertEquals(
        List.of("x * x = 2 * (y * y) + 1"),
        generators(
            "x y",
            Stream.iterate(
                    List.of(1L, 0L),
                    old ->
                        List.of(3 * old.get(0) + 4 * old.get(1), 2 * old.get(0) + 3 * old.get(1)))
                .limit(20)));
  }

  @Test
  void whatVanishesOnlyModuloThePrimeIsNotListed() {
    long prime = (1L << 50) - 27;
    assertEquals(
        List.of("y = 1"), generators("x y", Stream.of(List.of(0L, 1L), List.of(prime, 1L))));
  }

  @Test
  void theDegreeRisesWhileThePackAllows() {
    assertEquals(
        List.of(6, 5, 4, 3, 2, 1),
        Stream.of(2, 5, 7, 10, 24, 25)
            .map(size -> IntStream.range(0, size).mapToObj(i -> terms.var("x" + i, Sort.INT)))
            .map(pack -> Polynomials.over(pack.toList()).degree())
            .toList());
  }
}

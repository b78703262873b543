package dev.invstream.term.roots;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.invstream.format.smt.RootObjects;
import dev.invstream.term.Rational;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Exact arithmetic, against floating point and against identities. */
class AlgebraicTest {
  private static final String ROOT_2 = "(root-obj (+ (^ x 2) (- 2)) 2)";
  private static final String ROOT_3 = "(root-obj (+ (^ x 2) (- 3)) 2)";

  private final Terms terms = new Terms();

  private String folded(String text) {
    return RootObjects.parse(terms, text.replace("A", ROOT_2).replace("B", ROOT_3))
        .map(Term::toString)
        .orElse("refused");
  }

  @Test
  void termsFoldExactly() {
    assertEquals(ROOT_2, folded("A"));
    assertEquals("2.0", folded("(* A A)"));
    assertEquals("0.0", folded("(* 0 A)"));
    assertEquals("(- 1.0)", folded("(* (- A B) (+ A B))"));
    assertEquals("(root-obj (+ (^ x 2) (* (- 2) x) (- 1)) 2)", folded("(+ A 1)"));
    assertEquals(ROOT_2, folded("(/ 2 A)"));
    assertEquals("(- 2.0)", folded("(to_int (- A))"));
    assertEquals("1.0", folded("(ite (and (= (- (+ A B) B) A) (< 1.4142 A 1.4143 B)) 1 0)"));
    assertEquals("(/ 1.0 3.0)", folded("(root-obj (+ (* 9 (^ x 2)) (- 1)) 2)"));
  }

  @Test
  void whatIsNoRootIsRefused() {
    for (String rest :
        List.of("(+ (^ x 2) 1) 1", "(+ (^ x 2) (- 2)) 3", "x 0", "0 1", "(^ x 99) 1", "y 1", "x")) {
      assertEquals("refused", folded("(root-obj " + rest + ")"), rest);
    }
  }

  @Test
  void randomRootsAgreeWithFloatingPoint() {
    Random random = new Random(1);
    List<Algebraic> numbers = new ArrayList<>();
    while (numbers.size() < 60) {
      Algebraic.root(
              random.ints(2 + random.nextInt(3), -4, 5).mapToObj(Rational::of).toList(),
              1 + random.nextInt(3))
          .ifPresent(numbers::add);
    }
    for (int i = 1; i < numbers.size(); i++) {
      Algebraic a = numbers.get(i - 1);
      Algebraic b = numbers.get(i);
      Algebraic sum = a.add(b).orElseThrow();
      assertEquals(near(a) + near(b), near(sum), 1e-9);
      assertEquals(near(a) * near(b), near(a.multiply(b).orElseThrow()), 1e-9);
      assertEquals(Double.compare(near(a), near(b)), Integer.signum(a.compareTo(b)));
      assertEquals((long) Math.floor(near(a)), a.floor().longValue());
      a.reciprocal().ifPresent(inverse -> assertEquals(1, near(a) * near(inverse), 1e-9));
      Term read = RootObjects.parse(terms, terms.real(sum).toString()).orElseThrow();
      assertEquals(near(sum), near(read.algebraic()), 1e-9);
    }
  }

  private static double near(Algebraic number) {
    return number.approximation(MathContext.DECIMAL64).doubleValue();
  }
}

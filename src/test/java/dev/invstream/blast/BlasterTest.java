package dev.invstream.blast;

import static org.junit.jupiter.api.Assertions.assertSame;

import dev.invstream.aig.Aig;
import dev.invstream.aig.AigMap;
import dev.invstream.term.Op;
import dev.invstream.term.Operators;
import dev.invstream.term.Sort;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.math.BigInteger;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each blasted operator against the factory's folding, for all operands at small widths. */
class BlasterTest {
  private final Terms terms = new Terms();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "bvand", "bvor", "bvxor", "bvadd", "bvsub", "bvmul", "bvudiv", "bvurem", "bvsdiv", "bvsrem",
        "bvsmod", "bvshl", "bvlshr", "bvashr", "bvult", "bvule", "bvslt", "bvsle", "=", "concat",
        "bvuaddo", "bvsaddo", "bvssubo", "bvumulo", "bvsmulo", "bvsdivo"
      })
  void binaryOperators(String name) {
    for (int width = 1; width <= 5; width++) {
      Term x = terms.var("x", new Sort.BitVec(width));
      assertExhaustively(
          new Operators(terms)
              .apply(name, List.of(), List.of(x, terms.var("y", x.sort())))
              .orElseThrow());
      for (int constant = 0; constant < 1 << width; constant++) {
        assertExhaustively(
            new Operators(terms)
                .apply(name, List.of(), List.of(x, terms.word(BigInteger.valueOf(constant), width)))
                .orElseThrow());
      }
    }
  }

  @Test
  void unaryOperatorsAndMemories() {
    Term x = terms.var("x", new Sort.BitVec(2));
    Term y = terms.var("y", x.sort());
    Term memory = terms.var("m", new Sort.Array(x.sort(), x.sort()));
    Term written = terms.apply(Op.STORE, memory, x, y);
    List.of(
            terms.apply(Op.BVNOT, x),
            terms.apply(Op.BVNEG, x),
            terms.extract(1, 1, x),
            terms.apply(Op.SIGN_EXTEND, List.of(2), List.of(x)),
            terms.apply(Op.ZERO_EXTEND, List.of(2), List.of(x)),
            terms.ite(terms.var("p", Sort.BOOL), x, y),
            terms.apply(Op.SELECT, written, terms.apply(Op.BVNOT, y)),
            terms.eq(written, terms.constArray((Sort.Array) memory.sort(), y)))
        .forEach(this::assertExhaustively);
  }

  private void assertExhaustively(Term term) {
    Aig aig = new Aig();
    Blaster blaster = new Blaster(terms, aig);
    Walk.variables(term).forEach(blaster::bits);
    int leaves = aig.size() - 1;
    int[] bits = blaster.bits(term);
    for (int row = 0; row < 1 << leaves; row++) {
      int inputs = row;
      AigMap gates = new AigMap(aig, leaf -> inputs >> (leaf - 1) & 1, (a, b) -> a & b);
      Term expected =
          new Substitution(
                  terms,
                  variable ->
                      blaster.value(
                          variable.sort(), i -> gates.apply(blaster.bits(variable)[i]) == 1))
              .apply(term);
      assertSame(
          expected,
          blaster.value(term.sort(), i -> gates.apply(bits[i]) == 1),
          () -> term + " on " + inputs);
    }
  }
}

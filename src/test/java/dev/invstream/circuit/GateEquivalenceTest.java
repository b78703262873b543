package dev.invstream.circuit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.invstream.aig.Aig;
import dev.invstream.format.aiger.AigerDesign;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Term;
import dev.invstream.testing.Circuits;
import dev.invstream.testing.Fixtures;
import dev.invstream.testing.RandomCircuit;
import java.util.BitSet;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Merging gates keeps every function, and finds those that hashing cannot. */
class GateEquivalenceTest {
  private static final String WORDS =
      "(declare-fun x () (_ BitVec %1$d))(declare-fun y () (_ BitVec %1$d))(define-fun p () Bool (! %2$s :invar-property 0))";

  private static int badAfterMerging(int width, String formula) throws Exception {
    TransitionSystem system = Fixtures.system(WORDS.formatted(width, formula));
    Circuit circuit = Circuits.of(system);
    assertTrue(Circuits.bad(circuit, system) > Aig.TRUE);
    GateEquivalence.merge(circuit, () -> false);
    return Circuits.bad(circuit, system);
  }

  @Test
  void twoAddersOfDifferentShapeBecomeOne() throws Exception {
    assertEquals(
        Aig.FALSE,
        badAfterMerging(16, "(= (bvadd x y) (bvadd (bvxor x y) (bvshl (bvand x y) #x0001)))"));
  }

  @Test
  void aDifferenceThatRandomValuesMissIsKept() throws Exception {
    assertTrue(
        badAfterMerging(32, "(= (bvadd x y) (ite (= x #x1badcafe) x (bvadd x y)))") > Aig.TRUE);
  }

  @Test
  void everyLatchKeepsItsFunctionOnEveryValuation() {
    for (int seed = 0; seed < 60; seed++) {
      TransitionSystem system = AigerDesign.of(RandomCircuit.safe(seed, 2)).system();
      Circuit before = Circuits.of(system);
      Circuit after = Circuits.of(system);
      GateEquivalence.merge(after, () -> false);
      List<Term> variables = system.variables();
      for (int values = 0; values < 1 << variables.size(); values++) {
        BitSet chosen = BitSet.valueOf(new long[] {values});
        for (int latch : after.latches()) {
          Term name = after.formula(2 * latch);
          assertEquals(
              next(before, name, variables, chosen),
              next(after, name, variables, chosen),
              "seed " + seed);
        }
      }
    }
  }

  private static boolean next(Circuit circuit, Term latch, List<Term> variables, BitSet chosen) {
    return Circuits.evaluate(
        circuit,
        circuit.next(circuit.literal(latch)),
        leaf -> chosen.get(variables.indexOf(circuit.formula(2 * leaf))));
  }
}

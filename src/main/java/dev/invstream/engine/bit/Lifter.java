package dev.invstream.engine.bit;

import dev.invstream.aig.Aig;
import dev.invstream.aig.AigSolver;
import dev.invstream.circuit.Circuit;
import dev.invstream.sat.IntList;
import dev.invstream.solver.Answer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.BooleanSupplier;
import java.util.function.IntPredicate;

/** Widens one step of a circuit to all states that its input takes as far. */
final class Lifter {
  private final Aig aig;
  private final BitSet latches = new BitSet();
  private final int[] constraints;
  private final Abstraction abstraction;
  private final Activity activity;
  private final BooleanSupplier pulse;
  private final AigSolver solver;
  private final IntList assumptions = new IntList();
  private final IntList escapes = new IntList();
  private final IntList shown = new IntList();
  private final IntList hidden = new IntList();

  Lifter(Circuit circuit, Abstraction abstraction, Activity activity, BooleanSupplier pulse) {
    aig = circuit.aig();
    Arrays.stream(circuit.latches()).forEach(latches::set);
    constraints = circuit.constraints();
    this.abstraction = abstraction;
    this.activity = activity;
    this.pulse = pulse;
    solver = new AigSolver(circuit.aig());
  }

  /**
   * {@code step} says which literals over the leaves are true, as far as the constraints and the
   * {@code goals} read them. It makes all of those true.
   */
  Predecessor lift(IntPredicate step, IntList goals) {
    escapes.clear();
    for (int i = 0; i < goals.size(); i++) {
      escapes.add(goals.get(i) ^ 1);
    }
    for (int constraint : constraints) {
      escapes.add(constraint ^ 1);
    }
    assumptions.clear();
    BitSet values = new BitSet();
    shown.clear();
    hidden.clear();
    solver.confine(escapes);
    for (int i = 0; i < solver.coneSize(); i++) {
      int node = solver.coneLiteral(i) >> 1;
      if (node == 0 || aig.isGate(node)) {
        continue;
      }
      boolean value = step.test(2 * node);
      (!latches.get(node) ? assumptions : abstraction.hides(node) ? hidden : shown)
          .add(2 * node + (value ? 0 : 1));
      if (value && !latches.get(node)) {
        values.set(node);
      }
    }
    // What is assumed first is likeliest to be enough, and the cube is made of the rest.
    for (int i = 0; i < hidden.size(); i++) {
      assumptions.add(hidden.get(i));
    }
    int[] literals = activity.sorted(shown.toArray());
    for (int i = literals.length - 1; i >= 0; i--) {
      assumptions.add(literals[i]);
    }
    if (solver.solve(assumptions, escapes, pulse) == Answer.SAT) {
      throw new IllegalStateException("a state and an input do not fix the next state");
    }
    return new Predecessor(needed(literals), values, needed(hidden.toArray()));
  }

  private Cube needed(int[] literals) {
    shown.clear();
    for (int literal : literals) {
      if (solver.isNeeded(literal)) {
        shown.add(literal);
      }
    }
    return new Cube(shown.toArray());
  }
}

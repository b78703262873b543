package dev.invstream.engine.bit;

import dev.invstream.circuit.AigSolver;
import dev.invstream.circuit.Circuit;
import dev.invstream.circuit.IntList;
import dev.invstream.solver.Answer;
import java.util.BitSet;
import java.util.function.BooleanSupplier;
import java.util.function.IntUnaryOperator;

/** Widens one step of a circuit to all states that its input takes as far. */
final class Lifter {
  private final int[] latches;
  private final int[] inputs;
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
    latches = circuit.latches();
    inputs = circuit.inputs();
    constraints = circuit.constraints();
    this.abstraction = abstraction;
    this.activity = activity;
    this.pulse = pulse;
    solver = new AigSolver(circuit.aig());
  }

  /**
   * {@code step} gives 1 or 0 for a leaf's literal, or -1 if it does not matter. It makes the
   * constraints and all {@code goals} true.
   */
  Predecessor lift(IntUnaryOperator step, IntList goals) {
    escapes.clear();
    for (int i = 0; i < goals.size(); i++) {
      escapes.add(goals.get(i) ^ 1);
    }
    for (int constraint : constraints) {
      escapes.add(constraint ^ 1);
    }
    assumptions.clear();
    BitSet values = new BitSet();
    for (int input : inputs) {
      int value = step.applyAsInt(2 * input);
      if (value >= 0) {
        assumptions.add(2 * input + 1 - value);
      }
      if (value == 1) {
        values.set(input);
      }
    }
    shown.clear();
    hidden.clear();
    for (int latch : latches) {
      int value = step.applyAsInt(2 * latch);
      if (value >= 0) {
        (abstraction.hides(latch) ? hidden : shown).add(2 * latch + 1 - value);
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

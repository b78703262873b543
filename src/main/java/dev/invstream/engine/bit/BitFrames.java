package dev.invstream.engine.bit;

import dev.invstream.circuit.AigSolver;
import dev.invstream.circuit.Circuit;
import dev.invstream.circuit.IntList;
import dev.invstream.engine.Budget;
import dev.invstream.engine.Bus;
import dev.invstream.solver.Answer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * IC3's frames, each with a solver of its own, and the questions asked of them. A cube is listed at
 * the highest frame that excludes it.
 */
final class BitFrames {
  private final Bus bus;
  private final Circuit circuit;
  private final int[] latches;
  private final int[] inputs;
  private final int[] constraints;
  private final BooleanSupplier pulse;
  private final List<AigSolver> solvers = new ArrayList<>();
  private final List<List<Cube>> cubes = new ArrayList<>();
  private final IntList facts = new IntList();
  private final AigSolver lifter;
  private final IntList assumptions = new IntList();
  private final IntList clause = new IntList();
  private final float[] activity;
  private int[] scratch = new int[0];
  private float bump = 1;
  private long queries;
  private AigSolver last;

  /** A set of states, and the input under which they all do what was asked. */
  record Predecessor(Cube cube, BitSet inputs) {}

  BitFrames(Bus bus, Circuit circuit) {
    this.bus = bus;
    this.circuit = circuit;
    latches = circuit.latches();
    inputs = circuit.inputs();
    constraints = circuit.constraints();
    pulse = Budget.endless(bus);
    activity = new float[circuit.aig().size()];
    if (bus.seed() != 0) {
      Random random = new Random(bus.seed());
      Arrays.stream(latches).forEach(latch -> activity[latch] = random.nextFloat());
    }
    lifter = new AigSolver(circuit.aig());
    last = lifter;
    extend();
    for (int latch : latches) {
      if (circuit.reset(latch) != Circuit.FREE) {
        solvers.get(0).add(2 * latch ^ circuit.reset(latch) ^ 1);
      }
    }
  }

  int top() {
    return solvers.size() - 1;
  }

  void extend() {
    AigSolver solver = new AigSolver(circuit.aig());
    Arrays.stream(constraints).forEach(solver::add);
    Arrays.stream(facts.toArray()).forEach(solver::add);
    solvers.add(solver);
    cubes.add(new ArrayList<>());
  }

  /** Adds to all frames a literal that holds in every reachable state. */
  void strengthen(int fact) {
    facts.add(fact);
    solvers.forEach(solver -> solver.add(fact));
  }

  List<Cube> at(int frame) {
    return cubes.get(frame);
  }

  /** Excludes a cube from the frames {@code from} to {@code to}; those before have lost it. */
  void exclude(Cube cube, int from, int to) {
    int first = from;
    for (int frame = 1; frame <= to; frame++) {
      List<Cube> listed = cubes.get(frame);
      for (int i = listed.size() - 1; i >= 0; i--) {
        if (cube.covers(listed.get(i))) {
          first =
              listed.get(i).literals.length == cube.literals.length
                  ? Math.max(first, frame + 1)
                  : first;
          listed.set(i, listed.get(listed.size() - 1));
          listed.remove(listed.size() - 1);
        }
      }
    }
    cubes.get(to).add(cube);
    int[] negation = cube.clause();
    for (int frame = first; frame <= to; frame++) {
      solvers.get(frame).add(negation);
    }
  }

  /** The highest frame from {@code frame} on that lists a cube covering this one, or -1. */
  int excludedAt(Cube cube, int frame) {
    for (int at = top(); at >= frame; at--) {
      if (covering(cube, at) != null) {
        return at;
      }
    }
    return -1;
  }

  @Nullable Cube covering(Cube cube, int frame) {
    for (Cube listed : cubes.get(frame)) {
      if (listed.covers(cube)) {
        return listed;
      }
    }
    return null;
  }

  boolean meetsInit(int[] literals) {
    for (int literal : literals) {
      if (contradictsInit(literal)) {
        return false;
      }
    }
    return true;
  }

  private boolean contradictsInit(int literal) {
    return circuit.reset(literal >> 1) == (literal & 1);
  }

  /** Whether the top frame has a state in which the literal can be true. */
  boolean allows(int literal) {
    assumptions.clear();
    assumptions.add(literal);
    clause.clear();
    last = solvers.get(top());
    return solve(last);
  }

  /**
   * Whether no state of the frame before leads into the cube; with {@code inductive}, no state that
   * is itself outside the cube. The literals come least active first.
   */
  boolean isBlocked(int[] literals, int frame, boolean inductive) {
    assumptions.clear();
    clause.clear();
    for (int i = literals.length - 1; i >= 0; i--) {
      assumptions.add(circuit.next(literals[i]));
      if (inductive) {
        clause.add(literals[i] ^ 1);
      }
    }
    last = solvers.get(frame - 1);
    return !solve(last);
  }

  private boolean solve(AigSolver solver) {
    if (++queries % 64 == 0) {
      bus.checkpoint();
      bus.count("sat_queries", 64);
    }
    return solver.solve(assumptions, clause, pulse) == Answer.SAT;
  }

  /**
   * After a blocked query: the literals that it needed, and one that excludes the initial states.
   */
  int[] core(int[] literals) {
    if (scratch.length < literals.length) {
      scratch = new int[2 * literals.length];
    }
    int spare = -1;
    for (int literal : literals) {
      if (contradictsInit(literal)) {
        spare = literal;
        if (last.isNeeded(circuit.next(literal))) {
          break;
        }
      }
    }
    int size = 0;
    for (int literal : literals) {
      if (literal == spare || last.isNeeded(circuit.next(literal))) {
        scratch[size++] = literal;
      }
    }
    return Arrays.copyOf(scratch, size);
  }

  /** After a query that found a state: whether it has the literal. */
  boolean modelHas(int literal) {
    return !last.isTrue(literal ^ 1);
  }

  /** After a query that found a state: it and all others that the same input takes as far. */
  Predecessor predecessor() {
    AigSolver model = last;
    clause.clear();
    for (int i = 0; i < assumptions.size(); i++) {
      clause.add(assumptions.get(i) ^ 1);
    }
    for (int constraint : constraints) {
      clause.add(constraint ^ 1);
    }
    assumptions.clear();
    BitSet values = new BitSet();
    for (int input : inputs) {
      if (model.isTrue(2 * input)) {
        values.set(input);
        assumptions.add(2 * input);
      } else if (model.isTrue(2 * input + 1)) {
        assumptions.add(2 * input + 1);
      }
    }
    IntList state = new IntList();
    for (int latch : latches) {
      if (model.isTrue(2 * latch) || model.isTrue(2 * latch + 1)) {
        state.add(2 * latch + (model.isTrue(2 * latch) ? 0 : 1));
      }
    }
    int[] literals = byActivity(state.toArray());
    for (int i = literals.length - 1; i >= 0; i--) {
      assumptions.add(literals[i]);
    }
    if (solve(lifter)) {
      throw new IllegalStateException("a state and an input do not fix the next state");
    }
    state.clear();
    for (int literal : literals) {
      if (lifter.isNeeded(literal)) {
        state.add(literal);
      }
    }
    return new Predecessor(new Cube(state.toArray()), values);
  }

  /** The literals, those that were in the fewest recent lemmas first. */
  int[] byActivity(int[] literals) {
    long[] keyed = new long[literals.length];
    for (int i = 0; i < keyed.length; i++) {
      keyed[i] = (long) Float.floatToIntBits(activity[literals[i] >> 1]) << 32 | literals[i];
    }
    Arrays.sort(keyed);
    int[] sorted = new int[keyed.length];
    for (int i = 0; i < keyed.length; i++) {
      sorted[i] = (int) keyed[i];
    }
    return sorted;
  }

  void bump(int[] literals) {
    for (int literal : literals) {
      activity[literal >> 1] += bump;
    }
    bump /= 0.99f;
    if (bump > 1e20f) {
      for (int latch : latches) {
        activity[latch] /= bump;
      }
      bump = 1;
    }
  }
}

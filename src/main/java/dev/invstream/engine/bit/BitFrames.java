package dev.invstream.engine.bit;

import dev.invstream.aig.AigSolver;
import dev.invstream.circuit.Circuit;
import dev.invstream.engine.Budget;
import dev.invstream.engine.Context;
import dev.invstream.sat.IntList;
import dev.invstream.solver.Answer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * IC3's frames, each with a solver of its own, and the questions asked of them. A cube is listed at
 * the highest frame that excludes it.
 */
final class BitFrames {

  private final Context context;
  private final Circuit circuit;
  private final BooleanSupplier pulse;
  private final Lifter lifter;
  private final Transitions seen;
  private final List<Frame> frames = new ArrayList<>();
  private final IntList facts = new IntList();
  private final IntList assumptions = new IntList();
  private final IntList clause = new IntList();
  private long queries;
  private AigSolver last;
  private boolean recalled;

  private final class Frame {
    final Cubes cubes = new Cubes();
    AigSolver solver = newSolver();

    /** How many lemmas the solver has, with those that stronger ones have replaced. */
    int clauses;
  }

  BitFrames(Context context, Circuit circuit, Abstraction abstraction, Activity activity) {
    this.context = context;
    this.circuit = circuit;
    pulse = Budget.endless(context);
    lifter = new Lifter(circuit, abstraction, activity, pulse);
    seen = new Transitions(circuit);
    extend();
    last = frames.get(0).solver;
    for (int latch : circuit.latches()) {
      if (circuit.reset(latch) != Circuit.FREE) {
        last.add(2 * latch ^ circuit.reset(latch) ^ 1);
      }
    }
  }

  int top() {
    return frames.size() - 1;
  }

  void extend() {
    frames.add(new Frame());
    seen.extend();
  }

  private AigSolver newSolver() {
    AigSolver solver = new AigSolver(circuit.aig());
    Arrays.stream(circuit.constraints()).forEach(solver::add);
    Arrays.stream(facts.toArray()).forEach(solver::add);
    return solver;
  }

  /** Adds to all frames a literal that holds in every reachable state. */
  void strengthen(int fact) {
    facts.add(fact);
    frames.forEach(frame -> frame.solver.add(fact));
    seen.clear();
  }

  Cubes at(int frame) {
    return frames.get(frame).cubes;
  }

  /** Excludes a cube from the frames up to this one. */
  void exclude(Cube cube, int highest) {
    int first = 1;
    for (int frame = 1; frame <= highest; frame++) {
      first = at(frame).removeCoveredBy(cube) ? frame + 1 : first;
    }
    at(highest).add(cube);
    int[] negation = cube.clause();
    for (Frame frame : frames.subList(first, highest + 1)) {
      frame.solver.add(negation);
      frame.clauses++;
    }
    seen.exclude(cube.literals, highest);
  }

  /** The highest frame from {@code frame} on that lists a cube covering this one, or -1. */
  int excludedAt(Cube cube, int frame) {
    for (int at = top(); at >= frame; at--) {
      if (at(at).covering(cube) != null) {
        return at;
      }
    }
    return -1;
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
    return solve(top());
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
    recalled = seen.find(literals, frame - 1, inductive);
    return !recalled && !solve(frame - 1);
  }

  private boolean solve(int frame) {
    if (++queries % Tuning.USED.queriesPerPulse() == 0) {
      context.resources().checkpoint();
      context.resources().count("sat_queries", Tuning.USED.queriesPerPulse());
      renewIfCluttered(frame);
    }
    recalled = false;
    last = frames.get(frame).solver;
    boolean found = last.solve(assumptions, clause, pulse) == Answer.SAT;
    if (found) {
      seen.add(last, frame);
    }
    return found;
  }

  private void renewIfCluttered(int index) {
    List<Frame> upwards = frames.subList(index, frames.size());
    int live = upwards.stream().mapToInt(frame -> frame.cubes.size()).sum();
    Frame own = frames.get(index);
    if (own.clauses > live + live / 2 + Tuning.USED.spareClauses()) {
      own.solver = newSolver();
      own.clauses = live;
      upwards.forEach(frame -> frame.cubes.toList().forEach(cube -> own.solver.add(cube.clause())));
    }
  }

  /**
   * After a blocked query: the literals that it needed, and one that excludes the initial states.
   */
  int[] core(int[] literals) {
    int spare = -1;
    for (int literal : literals) {
      if (contradictsInit(literal)) {
        spare = literal;
        if (last.isNeeded(circuit.next(literal))) {
          break;
        }
      }
    }
    clause.clear();
    for (int literal : literals) {
      if (literal == spare || last.isNeeded(circuit.next(literal))) {
        clause.add(literal);
      }
    }
    return clause.toArray();
  }

  /** After a query that found a state: whether it has a literal of the query's cone. */
  boolean modelHas(int literal) {
    return recalled ? seen.isTrue(literal) : last.isTrue(literal);
  }

  /** After a query that found a state: it and all others that the same input takes as far. */
  Predecessor predecessor() {
    return lifter.lift(this::modelHas, assumptions);
  }
}

package dev.invstream.aig;

import dev.invstream.sat.IntList;
import dev.invstream.sat.SatCore;
import dev.invstream.solver.Answer;
import java.util.Arrays;
import java.util.function.BooleanSupplier;
import java.util.random.RandomGenerator;

/**
 * Answers questions about the literals of a graph. Gates become clauses when they are first asked
 * about. A query is confined to the cone of its own literals and of the clauses added for good;
 * every other gate is a function of its operands, so a model of the cone extends to it.
 */
public final class AigSolver {
  private static final int MAX_FANIN = 12;

  private final Aig aig;
  private final SatCore core;

  /** The variable of each node that has one, else 0. */
  private int[] variables = new int[0];

  /** The node of each variable. */
  private final IntList nodes = new IntList();

  /** Variable v's operands are {@code operands[starts[v]]} up to {@code operands[starts[v+1]]}. */
  private final IntList operands = new IntList();

  private final IntList starts = new IntList();
  private final IntList stack = new IntList();
  private final IntList inputs = new IntList();
  private final IntList clause = new IntList();
  private final IntList assumed = new IntList();
  private final IntList passing = new IntList();
  private int lastingDomain;

  public AigSolver(Aig aig) {
    this(aig, false);
  }

  /** {@code firstPhase} is the value that a gate or leaf is first tried with. */
  public AigSolver(Aig aig, boolean firstPhase) {
    core = new SatCore(firstPhase);
    this.aig = aig;
    nodes.add(0);
    starts.add(0);
    starts.add(0);
    lastingDomain = core.domainSize();
  }

  /** Adds a clause for good. */
  public void add(int... literals) {
    confine(literals, literals.length, passing);
    lastingDomain = core.domainSize();
    core.add(passing);
  }

  public Answer solve(IntList assumptions, BooleanSupplier giveUp) {
    return solve(assumptions, new IntList(), giveUp);
  }

  /** Solves with a clause that holds for this query only, unless it is empty. */
  public Answer solve(IntList assumptions, IntList passingClause, BooleanSupplier giveUp) {
    confine(assumptions.items, assumptions.size, assumed);
    translate(passingClause.items, passingClause.size, passing);
    return core.solve(assumed, passing, giveUp);
  }

  /**
   * After SAT: whether the model makes the literal true. Outside the cone, it and its negation are
   * not.
   */
  public boolean isTrue(int literal) {
    return isEncoded(literal >> 1) && core.isTrue(encoded(literal));
  }

  /** After SAT: 1 if the model makes the literal true, 0 if false, and -1 outside the cone. */
  public int value(int literal) {
    return isEncoded(literal >> 1) ? core.value(encoded(literal)) : -1;
  }

  /** Ends the last query, and makes the cone that of these literals and the lasting clauses. */
  public void confine(IntList literals) {
    confine(literals.items, literals.size, passing);
  }

  private void confine(int[] literals, int count, IntList into) {
    core.retract();
    core.shrinkDomain(lastingDomain);
    translate(literals, count, into);
  }

  /** The number of nodes in the cone, not counting gates that are encoded as part of others. */
  public int coneSize() {
    return core.domainSize() - 1;
  }

  /** A node of the cone, as a literal. After SAT, the one that is true. */
  public int coneLiteral(int index) {
    int variable = core.domainVariable(index + 1);
    return 2 * nodes.items[variable] + (core.isTrue(2 * variable) ? 0 : 1);
  }

  /** After UNSAT: whether the assumption was needed. */
  public boolean isNeeded(int assumption) {
    return core.isNeeded(encoded(assumption));
  }

  /** After SAT: maps each literal to 0 or 1, with the leaves outside the cone false. */
  public AigMap model() {
    return new AigMap(aig, leaf -> isTrue(2 * leaf) ? 1 : 0, (a, b) -> a & b);
  }

  /** Ends the last query, and makes the next one try random values for the leaves first. */
  public void scramble(RandomGenerator random) {
    core.retract();
    for (int variable = 1; variable < nodes.size; variable++) {
      if (!aig.isGate(nodes.items[variable])) {
        core.prefer(variable, random.nextBoolean());
      }
    }
  }

  /** See {@link SatCore#assignments}. */
  public long assignments() {
    return core.assignments();
  }

  public int conflicts() {
    return core.conflicts();
  }

  private void translate(int[] literals, int count, IntList into) {
    into.clear();
    for (int i = 0; i < count; i++) {
      if (!isEncoded(literals[i] >> 1)) {
        encode(literals[i] >> 1);
      }
      into.add(encoded(literals[i]));
      enterCone(into.last() >> 1);
    }
  }

  private void enterCone(int root) {
    if (core.enter(root)) {
      stack.add(root);
    }
    while (stack.size > 0) {
      int variable = stack.pop();
      for (int at = starts.items[variable], end = starts.items[variable + 1]; at < end; at++) {
        if (core.enter(operands.items[at])) {
          stack.add(operands.items[at]);
        }
      }
    }
  }

  private boolean isEncoded(int node) {
    return node < variables.length && variables[node] != 0;
  }

  private int encoded(int literal) {
    return 2 * variables[literal >> 1] + (literal & 1);
  }

  private void encode(int root) {
    if (root >= variables.length) {
      variables =
          Arrays.copyOf(variables, Math.max(aig.size(), variables.length + variables.length / 2));
    }
    stack.add(root);
    while (!stack.isEmpty()) {
      int node = stack.last();
      if (variables[node] != 0) {
        stack.pop();
        continue;
      }
      boolean multiplexer = aig.isGate(node) && matchMultiplexer(node);
      if (!multiplexer) {
        matchConjunction(node);
      }
      int height = stack.size;
      for (int i = 0; i < inputs.size; i++) {
        if (variables[inputs.items[i] >> 1] == 0) {
          stack.add(inputs.items[i] >> 1);
        }
      }
      if (stack.size == height) {
        define(node, multiplexer);
      }
    }
  }

  /** Finds c, t and e such that the node is the negation of "if c then t else e". */
  private boolean matchMultiplexer(int node) {
    int a = aig.left(node);
    int b = aig.right(node);
    if ((a & b & 1) == 0 || !aig.isGate(a >> 1) || !aig.isGate(b >> 1)) {
      return false;
    }
    for (int side = 0; side < 2; side++) {
      int condition = side == 0 ? aig.left(a >> 1) : aig.right(a >> 1);
      if (aig.left(b >> 1) == (condition ^ 1) || aig.right(b >> 1) == (condition ^ 1)) {
        inputs.clear();
        inputs.add(condition);
        inputs.add(aig.left(a >> 1) ^ aig.right(a >> 1) ^ condition);
        inputs.add(aig.left(b >> 1) ^ aig.right(b >> 1) ^ condition ^ 1);
        return true;
      }
    }
    return false;
  }

  /** Collects the operands of a tree of gates that nothing else uses. */
  private void matchConjunction(int node) {
    inputs.clear();
    if (aig.isGate(node)) {
      inputs.add(aig.left(node));
      inputs.add(aig.right(node));
    }
    for (int i = 0; i < inputs.size && inputs.size < MAX_FANIN; ) {
      int inner = inputs.items[i] >> 1;
      if ((inputs.items[i] & 1) == 0
          && aig.isGate(inner)
          && aig.fanout(inner) == 1
          && variables[inner] == 0
          && (aig.left(inner) & aig.right(inner) & 1) == 0) {
        inputs.items[i] = aig.left(inner);
        inputs.add(aig.right(inner));
      } else {
        i++;
      }
    }
  }

  private void define(int node, boolean multiplexer) {
    variables[node] = core.newVariable();
    nodes.add(node);
    int output = encoded(2 * node);
    int[] in = inputs.items;
    for (int i = 0; i < inputs.size; i++) {
      in[i] = encoded(in[i]);
      operands.add(in[i] >> 1);
    }
    starts.add(operands.size);
    if (multiplexer) {
      for (int sign = 0; sign < 2; sign++) {
        emit(in[0] ^ 1, in[1] ^ sign, output ^ sign);
        emit(in[0], in[2] ^ sign, output ^ sign);
      }
    } else if (node == 0) {
      emit(output ^ 1, output ^ 1, output ^ 1);
    } else if (inputs.size > 0) {
      for (int i = 0; i < inputs.size; i++) {
        emit(output ^ 1, in[i], in[i]);
        in[i] ^= 1;
      }
      inputs.add(output);
      core.add(inputs);
    }
  }

  private void emit(int a, int b, int c) {
    clause.clear();
    clause.add(a);
    clause.add(b);
    clause.add(c);
    core.add(clause);
  }
}

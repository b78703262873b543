package dev.invstream.circuit;

import dev.invstream.aig.Aig;
import dev.invstream.aig.AigMap;
import dev.invstream.blast.Blaster;
import dev.invstream.sat.IntList;
import dev.invstream.system.Machine;
import dev.invstream.system.Trace;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntUnaryOperator;

/**
 * The part of a machine that some terms depend on, as latches and gates: their cone of influence,
 * bit by bit, with that of the constraint. Latches that are known to be equal are one.
 */
public final class Circuit {
  /** The reset value of a latch that may start at either value. */
  public static final int FREE = -1;

  private final Machine machine;
  private final Blaster blaster;
  private final Map<Term, Machine.Register> registers = new HashMap<>();
  private final List<Term> roots;
  private final List<Term> equalities = new ArrayList<>();
  private final IntList latches = new IntList();
  private final IntList inputs = new IntList();
  private final BitSet visited = new BitSet();
  private Aig aig = new Aig();

  /** From the blaster's literals to those of {@link #aig}, which each rewriting replaces. */
  private IntUnaryOperator translation = literal -> literal;

  /** And back, for the leaf nodes. */
  private IntUnaryOperator origins = leaf -> leaf;

  private int[] next = new int[0];
  private int[] reset = new int[0];
  private int[] constraints = new int[0];

  /** Throws {@link InexpressibleException} if the cone cannot be blasted. */
  public Circuit(Machine machine, List<Term> roots) {
    this.machine = machine;
    this.roots = roots;
    blaster = new Blaster(machine.system().terms(), aig);
    machine.registers().forEach(register -> registers.put(register.variable(), register));
    findCone();
  }

  private void findCone() {
    latches.clear();
    inputs.clear();
    visited.clear();
    constraints =
        Walk.conjuncts(machine.constraint()).stream()
            .mapToInt(this::include)
            .filter(literal -> literal != Aig.TRUE)
            .toArray();
    roots.forEach(root -> Arrays.stream(bits(root)).forEach(this::visit));
  }

  /** The literal of a formula, whose cone becomes part of the circuit. */
  public int include(Term formula) {
    return visit(literal(formula));
  }

  private int visit(int root) {
    IntList stack = new IntList();
    stack.add(root >> 1);
    while (!stack.isEmpty()) {
      int node = stack.pop();
      if (node == 0 || visited.get(node)) {
        continue;
      }
      visited.set(node);
      if (aig.isGate(node)) {
        stack.add(aig.left(node) >> 1);
        stack.add(aig.right(node) >> 1);
      } else if (addLeaf(node)) {
        stack.add(next[node] >> 1);
      }
    }
    return root;
  }

  /** Whether the leaf is a latch. */
  private boolean addLeaf(int node) {
    Blaster.Bit bit = origin(node);
    Machine.Register register = registers.get(bit.variable());
    if (register == null) {
      inputs.add(node);
      return false;
    }
    if (node >= next.length) {
      next = Arrays.copyOf(next, 2 * node);
      reset = Arrays.copyOf(reset, 2 * node);
    }
    next[node] = translation.applyAsInt(blaster.bits(register.next())[bit.index()]);
    reset[node] = register.reset() == null ? FREE : blaster.bits(register.reset())[bit.index()];
    latches.add(node);
    return true;
  }

  /** The literal of a formula. What it reads outside the cone is unconstrained. */
  public int literal(Term formula) {
    return translation.applyAsInt(blaster.literal(formula));
  }

  /** The literals of a word, lowest bit first. */
  public int[] bits(Term word) {
    return Arrays.stream(blaster.bits(word)).map(translation).toArray();
  }

  private Blaster.Bit origin(int leaf) {
    return blaster.origin(origins.applyAsInt(leaf));
  }

  /** Replaces latch nodes by literals that equal them in every reachable state. */
  void merge(Map<Integer, Integer> representatives) {
    Terms terms = machine.system().terms();
    representatives.forEach(
        (latch, literal) -> equalities.add(terms.eq(formula(2 * latch), formula(literal))));
    rewrite(new AigMap(aig, leaf -> representatives.getOrDefault(leaf, 2 * leaf), aig::and));
  }

  /**
   * Replaces each literal by its image, and moves the cone to a new graph that has nothing else.
   * All literals from before are void.
   */
  void rewrite(AigMap images) {
    Aig fresh = new Aig();
    Map<Integer, Integer> sources = new HashMap<>();
    AigMap copy =
        new AigMap(
            aig,
            leaf -> {
              int literal = fresh.leaf();
              sources.put(literal >> 1, leaf);
              return literal;
            },
            fresh::and);
    // The latches keep their order, which is that of the bits in a word.
    Arrays.stream(latches()).sorted().forEach(latch -> copy.apply(images.apply(2 * latch)));
    translation = translation.andThen(images::apply).andThen(copy::apply);
    origins = origins.compose(leaf -> Objects.requireNonNull(sources.get(leaf)));
    aig = fresh;
    findCone();
  }

  public Aig aig() {
    return aig;
  }

  /** The latch nodes. */
  public int[] latches() {
    return latches.toArray();
  }

  /** The input nodes. */
  public int[] inputs() {
    return inputs.toArray();
  }

  /** The gate nodes, operands first. */
  int[] gates() {
    return visited.stream().filter(aig::isGate).toArray();
  }

  public boolean isLatch(int node) {
    return visited.get(node) && !aig.isGate(node) && registers.containsKey(origin(node).variable());
  }

  /** What a literal over a latch will be in the next state. */
  public int next(int literal) {
    return next[literal >> 1] ^ (literal & 1);
  }

  /** A latch node's reset value: false, true or {@link #FREE}. */
  public int reset(int latch) {
    return reset[latch];
  }

  /** The literals that hold in every step. */
  public int[] constraints() {
    return constraints.clone();
  }

  /** The formula of a literal over a latch. */
  public Term formula(int literal) {
    return blaster.formula(
        literal <= Aig.TRUE ? literal : 2 * origins.applyAsInt(literal >> 1) + (literal & 1));
  }

  /** Turns a k-inductive invariant of this circuit into one of the machine's system. */
  public Term lift(Term invariant) {
    Terms terms = machine.system().terms();
    return machine.lift(terms.and(terms.and(equalities), invariant));
  }

  /** The machine's run when, at each step, the given leaf nodes are true and the others false. */
  public Trace trace(String property, List<BitSet> steps) {
    return machine.run(
        property,
        steps.size(),
        (variable, step) -> {
          int[] bits = blaster.knows(variable) ? blaster.bits(variable) : null;
          return bits == null
              ? machine.system().terms().zero(variable.sort()).orElse(variable)
              : blaster.value(
                  variable.sort(), i -> steps.get(step).get(translation.applyAsInt(bits[i]) >> 1));
        });
  }
}

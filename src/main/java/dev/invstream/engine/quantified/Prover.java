package dev.invstream.engine.quantified;

import dev.invstream.aig.Aig;
import dev.invstream.aig.AigSolver;
import dev.invstream.domain.quantified.Clause;
import dev.invstream.domain.quantified.Layout;
import dev.invstream.sat.IntList;
import dev.invstream.solver.Answer;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Decides whether premises about one state of an instance entail a clause in another, which may be
 * the same. All premises are symmetric, so one ground clause of each symmetry class is asked.
 */
final class Prover {
  private final Aig aig;
  private final AigSolver solver;
  private final Layout layout;
  private final int[] before;
  private final int[] after;
  private final Runnable checkpoint;
  private final Map<Clause, Integer> switches = new HashMap<>();
  private final Set<Integer> usedPremises = new HashSet<>();
  private final BitSet usedLiterals = new BitSet();
  private IntList query = new IntList();
  private IntList passing = new IntList();
  private long work;

  /** The arrays have the literal of each bit of the layout. */
  Prover(Aig aig, Layout layout, int[] before, int[] after, Runnable checkpoint) {
    this.aig = aig;
    this.layout = layout;
    this.before = before;
    this.after = after;
    this.checkpoint = checkpoint;
    solver = new AigSolver(aig);
    // Every model is to give each bit a value.
    for (int bit = 0; bit < before.length; bit++) {
      solver.add(Aig.TRUE, before[bit], after[bit]);
    }
  }

  void add(int fact) {
    solver.add(fact);
  }

  /** The literal that, as a premise, makes the clause hold in the first state. */
  int premise(Clause clause) {
    Integer known = switches.get(clause);
    if (known != null) {
      return known;
    }
    int on = aig.leaf();
    solver.add(Aig.TRUE, on);
    Set<IntBuffer> added = new HashSet<>();
    for (int[] ground : layout.instances(clause)) {
      int[] literals = Arrays.copyOf(ground, ground.length + 1);
      Arrays.setAll(literals, i -> i < ground.length ? literal(before, ground[i]) : on ^ 1);
      Arrays.sort(literals);
      if (added.add(IntBuffer.wrap(literals))) {
        solver.add(literals);
      }
    }
    switches.put(clause, on);
    return on;
  }

  IntList premises(int first, Collection<Clause> clauses) {
    IntList premises = new IntList();
    premises.add(first);
    clauses.forEach(clause -> premises.add(premise(clause)));
    return premises;
  }

  /** Frees what the clause takes as a premise. */
  void forget(Clause clause) {
    Integer on = switches.remove(clause);
    if (on != null) {
      solver.add(on ^ 1);
    }
  }

  boolean entails(IntList premises, int goal) {
    usedPremises.clear();
    begin(premises).add(goal ^ 1);
    return isRefuted(premises);
  }

  boolean entails(IntList premises, Clause goal) {
    return entails(premises, goal, false);
  }

  /** With {@code inductively}, the goal may be assumed in the first state. */
  boolean entails(IntList premises, Clause goal, boolean inductively) {
    usedPremises.clear();
    usedLiterals.clear();
    int length = goal.literals().size();
    boolean whole = inductively && layout.count(goal.sorts()) * length <= Tuning.USED.maxOrbit();
    int hypothesis = whole ? gate(goal) : Aig.TRUE;
    for (int[] ground : layout.representatives(goal)) {
      begin(premises).add(hypothesis);
      for (int i = length; i < ground.length + length; i++) {
        query.add(literal(after, ground[i % ground.length]) ^ 1);
        if (inductively && !whole) {
          passing.add(literal(before, ground[i % ground.length]));
        }
      }
      if (!isRefuted(premises)) {
        return false;
      }
      for (int i = 0; i < length; i++) {
        if (goal.literals().get(i).isEquality() || solver.isNeeded(literal(after, ground[i]) ^ 1)) {
          usedLiterals.set(i);
        }
      }
    }
    return true;
  }

  private int gate(Clause clause) {
    int all = Aig.TRUE;
    for (int[] ground : layout.instances(clause)) {
      int broken = Aig.TRUE;
      for (int literal : ground) {
        broken = aig.and(broken, literal(before, literal) ^ 1);
      }
      all = aig.and(all, broken ^ 1);
    }
    return all;
  }

  private IntList begin(IntList premises) {
    query = new IntList();
    passing = new IntList();
    for (int i = 0; i < premises.size(); i++) {
      query.add(premises.get(i));
    }
    return query;
  }

  private boolean isRefuted(IntList premises) {
    if (solve()) {
      return false;
    }
    for (int i = 0; i < premises.size(); i++) {
      if (solver.isNeeded(premises.get(i))) {
        usedPremises.add(premises.get(i));
      }
    }
    return true;
  }

  private boolean solve() {
    int conflicts = solver.conflicts();
    boolean satisfiable = isSatisfiable(solver, query, passing, checkpoint);
    work += solver.coneSize() * (1 + (solver.conflicts() - conflicts) / 8L);
    return satisfiable;
  }

  /** Throws {@link TooLarge} if the query takes too many conflicts. */
  static boolean isSatisfiable(
      AigSolver solver, IntList query, IntList passing, Runnable checkpoint) {
    checkpoint.run();
    int before = solver.conflicts();
    Answer answer =
        solver.solve(
            query,
            passing,
            () -> {
              checkpoint.run();
              return solver.conflicts() - before > Tuning.USED.maxConflicts();
            });
    if (answer == Answer.UNKNOWN) {
      throw new TooLarge();
    }
    return answer == Answer.SAT;
  }

  /** After an entailment: whether it needed this premise. */
  boolean used(Clause premise) {
    return usedPremises.contains(switches.get(premise));
  }

  /** After the entailment of a clause: the positions of the literals that it needed. */
  BitSet usedLiterals() {
    return (BitSet) usedLiterals.clone();
  }

  /** After a failed entailment: the first state of a counterexample in which no sort can shrink. */
  BitSet smallest() {
    BitSet best = read(before);
    for (int sort = 0; sort < layout.bounds().size(); sort++) {
      int size = layout.sizes(best).get(sort);
      while (size > 1) {
        query.add(before[layout.presence(sort, size - 1)] ^ 1);
        if (!solve()) {
          query.pop();
          break;
        }
        best = read(before);
        size = layout.sizes(best).get(sort);
      }
      if (size < layout.bounds().get(sort)) {
        query.add(before[layout.presence(sort, size)] ^ 1);
      }
    }
    return best;
  }

  /** After a failed entailment: the state in which the goal is false. */
  BitSet counterexample() {
    return read(after);
  }

  /**
   * The second state of a model of the premises that grants many wishes, the earlier ones first.
   */
  Optional<BitSet> sample(IntList premises, List<Integer> wishes) {
    List<Integer> left = new ArrayList<>(wishes);
    while (true) {
      left.forEach(begin(premises)::add);
      if (solve()) {
        return Optional.of(read(after));
      }
      int last = left.size() - 1;
      while (last >= 0 && !solver.isNeeded(left.get(last))) {
        last--;
      }
      if (last < 0) {
        return Optional.empty();
      }
      left.remove(last);
    }
  }

  private BitSet read(int[] bits) {
    BitSet structure = new BitSet();
    for (int bit = 0; bit < bits.length; bit++) {
      structure.set(bit, solver.isTrue(bits[bit]));
    }
    return structure;
  }

  /** A clock that is the same on any machine. */
  long work() {
    return work;
  }

  private static int literal(int[] bits, int ground) {
    return bits[ground >> 1] ^ (ground & 1);
  }
}

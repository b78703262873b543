package dev.invstream.blast;

import dev.invstream.aig.Aig;
import dev.invstream.aig.AigMap;
import dev.invstream.aig.AigSolver;
import dev.invstream.sat.IntList;
import dev.invstream.solver.Answer;
import dev.invstream.solver.Solver;
import dev.invstream.solver.SolverFactory;
import dev.invstream.system.InexpressibleException;
import dev.invstream.term.Op;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The SAT core behind the solver interface, for Booleans, words and memories. An equation for a
 * variable not seen before makes the variable a name for the other side, so an unrolled circuit is
 * hashed, and each query sees only its cone.
 */
public final class BitSolver implements Solver {
  public static final String NAME = "bit";

  private final Aig aig = new Aig();
  private final Blaster blaster;
  private final AigSolver solver = new AigSolver(aig);
  private final List<Term> scoped = new ArrayList<>();
  private int depth;
  private List<Term> assumptions = List.of();
  private @Nullable AigMap model;
  private @Nullable String refusal;
  private String reason = "";
  private volatile boolean interrupted;

  /** The back end named {@code bit}. */
  public static final class Factory implements SolverFactory {
    @Override
    public String name() {
      return NAME;
    }

    @Override
    public String describe() {
      return "the built-in SAT core, for finite-state models";
    }

    @Override
    public Solver create(Terms terms, int seed) {
      return new BitSolver(terms);
    }
  }

  public BitSolver(Terms terms) {
    blaster = new Blaster(terms, aig, true);
  }

  @Override
  public void add(Term formula) {
    if (depth > 0) {
      scoped.add(formula);
      return;
    }
    try {
      for (Term conjunct : Walk.conjuncts(formula)) {
        if (!binds(conjunct)) {
          assume(conjunct);
        }
      }
    } catch (InexpressibleException e) {
      refusal = e.getMessage();
    }
  }

  /** Adds a clause. If it is an equation or a single literal, later gates are simplified by it. */
  private void assume(Term conjunct) {
    int[] clause = Walk.disjuncts(conjunct).stream().mapToInt(blaster::literal).toArray();
    solver.add(clause);
    if (conjunct.op() == Op.EQ && conjunct.arg(0).sort().isScalar()) {
      int[] left = blaster.bits(conjunct.arg(0));
      int[] right = blaster.bits(conjunct.arg(1));
      IntStream.range(0, left.length).forEach(i -> aig.identify(left[i], right[i]));
    } else if (clause.length == 1) {
      aig.identify(clause[0], Aig.TRUE);
    }
  }

  private boolean binds(Term conjunct) {
    boolean equation = conjunct.op() == Op.EQ;
    Term variable = equation || conjunct.op() == Op.NOT ? conjunct.arg(0) : conjunct;
    if (!variable.isVar()) {
      return false;
    }
    int[] bits =
        equation
            ? blaster.bits(conjunct.arg(1))
            : new int[] {variable == conjunct ? Aig.TRUE : Aig.FALSE};
    boolean unseen = !blaster.knows(variable);
    if (unseen) {
      blaster.bind(variable, bits);
    }
    return unseen;
  }

  @Override
  public Scope push() {
    int size = scoped.size();
    depth++;
    return () -> {
      scoped.subList(size, scoped.size()).clear();
      depth--;
    };
  }

  @Override
  public Answer check(List<Term> assumed, long limitMillis) {
    interrupted = false;
    model = null;
    assumptions = List.copyOf(assumed);
    long start = System.nanoTime();
    IntList literals = new IntList();
    reason = refusal != null ? refusal : "the SAT core ran out of time";
    try {
      scoped.forEach(formula -> literals.add(blaster.literal(formula)));
      assumed.forEach(formula -> literals.add(blaster.literal(formula)));
    } catch (InexpressibleException e) {
      reason = String.valueOf(e.getMessage());
      return Answer.UNKNOWN;
    }
    return refusal != null
        ? Answer.UNKNOWN
        : solver.solve(
            literals, () -> interrupted || (System.nanoTime() - start) / 1_000_000 >= limitMillis);
  }

  @Override
  public Optional<Term> value(Term term) {
    try {
      AigMap values = model != null ? model : solver.model();
      model = values;
      return Optional.of(blaster.value(term, values));
    } catch (InexpressibleException e) {
      return Optional.empty();
    }
  }

  @Override
  public List<Term> core() {
    return assumptions.stream()
        .filter(assumption -> solver.isNeeded(blaster.literal(assumption)))
        .toList();
  }

  @Override
  public String reasonUnknown() {
    return reason;
  }

  @Override
  public void interrupt() {
    interrupted = true;
  }

  @Override
  public void close() {}
}

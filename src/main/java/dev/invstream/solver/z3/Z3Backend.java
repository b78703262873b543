package dev.invstream.solver.z3;

import com.microsoft.z3.Native;
import com.microsoft.z3.Z3Exception;
import dev.invstream.solver.Alarm;
import dev.invstream.solver.Answer;
import dev.invstream.solver.Backend;
import dev.invstream.solver.BackendException;
import dev.invstream.term.Op;
import dev.invstream.term.Rational;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Z3's incremental core. Only the solver is ever interrupted: interrupting the context between
 * checks makes it drop later assertions without a word.
 */
final class Z3Backend implements Backend {
  /** Arrays that Z3 answers with a lambda are read cell by cell, up to this index width. */
  private static final int ENUMERATED_INDEX_BITS = 12;

  private final Z3Context context;
  private final long c;
  private final long solver;
  private final Alarm alarm;
  private boolean tuningDue;
  private long model;
  private boolean closed;
  private boolean quantified;
  private volatile boolean interrupted;
  private boolean spoiled;

  /** If {@code tuned}, plain linear problems get settings that are faster for small queries. */
  Z3Backend(Z3Context context, Alarm.Clock clock, int seed, boolean tuned) {
    this.context = context;
    c = context.handle;
    tuningDue = tuned;
    solver = Native.mkSimpleSolver(c);
    Native.solverIncRef(c, solver);
    // ctrl_c would take SIGINT away from the JVM during each check.
    configure(Map.of("random_seed", seed & Integer.MAX_VALUE, "ctrl_c", false));
    alarm = new Alarm(clock, this::interrupt);
  }

  private void configure(Map<String, Object> settings) {
    long parameters = context.parameters(settings);
    Native.solverSetParams(c, solver, parameters);
    Native.paramsDecRef(c, parameters);
  }

  /** Z3 picks its theories at the first check or scope, and by then we have seen the model. */
  private void tune() {
    if (tuningDue && context.isLinear()) {
      configure(Map.of("arith.solver", 2, "relevancy", 0));
    }
    tuningDue = false;
  }

  @Override
  public void add(Term formula) {
    quantified |= formula.mentionsBound();
    run(() -> Native.solverAssert(c, solver, context.ast(formula)));
  }

  @Override
  public void push() {
    tune();
    run(() -> Native.solverPush(c, solver));
  }

  @Override
  public void pop() {
    run(() -> Native.solverPop(c, solver, 1));
  }

  @Override
  public Answer check(List<Term> literals, long limitMillis) {
    releaseModel();
    try {
      long[] assumptions = new long[literals.size()];
      Arrays.setAll(assumptions, i -> context.ast(literals.get(i)));
      tune();
      interrupted = false;
      alarm.set(limitMillis);
      int result = Native.solverCheckAssumptions(c, solver, assumptions.length, assumptions);
      spoiled = quantified && interrupted;
      return result > 0 ? Answer.SAT : result < 0 ? Answer.UNSAT : Answer.UNKNOWN;
    } catch (Z3Exception e) {
      throw refusal(e);
    } finally {
      alarm.clear();
    }
  }

  @Override
  public Optional<Term> value(Term term) {
    Sort sort = term.sort();
    if (sort instanceof Sort.Signature || !sort.uninterpreted().isEmpty()) {
      return Optional.empty();
    }
    try {
      if (model == 0) {
        model = Native.solverGetModel(c, solver);
        Native.modelIncRef(c, model);
      }
      return term.isVar() && sort.isScalar()
          ? scalar(term)
          : evaluate(term).or(() -> cellByCell(term));
    } catch (Z3Exception e) {
      throw refusal(e);
    }
  }

  /** A variable that the model leaves out is 0, as it is when Z3 completes the model. */
  private Optional<Term> scalar(Term variable) {
    long value = Native.modelGetConstInterp(c, model, Native.getAppDecl(c, context.ast(variable)));
    Sort sort = variable.sort();
    if (value == 0) {
      return Optional.of(context.terms.constant(Rational.ZERO, sort));
    } else if (sort.isBool()) {
      return Optional.of(context.terms.bool(Native.getBoolValue(c, value) > 0));
    } else if (Native.isAlgebraicNumber(c, value) || !Native.isNumeralAst(c, value)) {
      return evaluate(variable);
    }
    return Optional.of(
        context.terms.constant(Rational.parse(Native.getNumeralString(c, value)), sort));
  }

  private Optional<Term> evaluate(Term term) {
    Native.LongPtr result = new Native.LongPtr();
    if (!Native.modelEval(c, model, context.ast(term), true, result)) {
      return Optional.empty();
    }
    context.hold(result.value);
    try {
      return new Z3Reader(context, List.of()).read(result.value).filter(Walk::isValue);
    } finally {
      Native.decRef(c, result.value);
    }
  }

  private Optional<Term> cellByCell(Term term) {
    if (!(term.sort() instanceof Sort.Array array)
        || !(array.index().isBool()
            || (array.index() instanceof Sort.BitVec word
                && word.width() <= ENUMERATED_INDEX_BITS))) {
      return Optional.empty();
    }
    Terms terms = context.terms;
    List<Term> cells = new ArrayList<>();
    int count = array.index() instanceof Sort.BitVec word ? 1 << word.width() : 2;
    for (int i = 0; i < count; i++) {
      Optional<Term> cell =
          value(terms.apply(Op.SELECT, term, terms.constant(Rational.of(i), array.index())));
      if (cell.isEmpty()) {
        return cell;
      }
      cells.add(cell.get());
    }
    return Optional.of(terms.table(array, cells));
  }

  @Override
  public Set<Term> core(List<Term> literals) {
    Set<Long> needed = new HashSet<>();
    run(
        () -> {
          long vector = Native.solverGetUnsatCore(c, solver);
          Native.astVectorIncRef(c, vector);
          for (int i = Native.astVectorSize(c, vector) - 1; i >= 0; i--) {
            needed.add(Native.astVectorGet(c, vector, i));
          }
          Native.astVectorDecRef(c, vector);
        });
    Set<Term> core = new HashSet<>();
    for (Term literal : literals) {
      if (needed.contains(context.ast(literal))) {
        core.add(literal);
      }
    }
    return core;
  }

  @Override
  public String reasonUnknown() {
    return "z3: " + Native.solverGetReasonUnknown(c, solver);
  }

  /**
   * After a check with quantifiers has been interrupted, a later one can end the process with a
   * SIGSEGV in Z3's {@code cache_generation}.
   */
  @Override
  public boolean isSpoiled() {
    return spoiled;
  }

  @Override
  public synchronized void interrupt() {
    interrupted = true;
    try {
      if (!closed) {
        Native.solverInterrupt(c, solver);
      }
    } catch (Z3Exception e) {
      // The binding reports the context's last error here, which is the working thread's to handle.
    }
  }

  @Override
  public void close() {
    synchronized (this) {
      if (closed) {
        return;
      }
      closed = true;
    }
    alarm.close();
    releaseModel();
    Native.solverDecRef(c, solver);
    context.close();
  }

  private void releaseModel() {
    if (model != 0) {
      Native.modelDecRef(c, model);
      model = 0;
    }
  }

  private static void run(Runnable call) {
    try {
      call.run();
    } catch (Z3Exception e) {
      throw refusal(e);
    }
  }

  private static BackendException refusal(Z3Exception e) {
    return new BackendException("z3: " + e.getMessage(), e);
  }
}

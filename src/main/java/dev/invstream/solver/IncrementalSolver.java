package dev.invstream.solver;

import dev.invstream.term.Op;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What all back ends share. An assumption that is not a literal is replaced by a variable that
 * implies it, asserted once. A refusal is remembered for as long as the refused formula is in
 * force, and until then every answer is unknown. Whatever a back end throws makes that query
 * unknown.
 */
public final class IncrementalSolver implements Solver {
  private final Terms terms;
  private final Backend backend;
  private final Map<Term, Term> switches = new HashMap<>();
  private final Deque<Term> switched = new ArrayDeque<>();
  private List<Term> assumptions = List.of();
  private List<Term> literals = List.of();
  private @Nullable String refusal;
  private boolean broken;
  private @Nullable String failure;

  public IncrementalSolver(Terms terms, Backend backend) {
    this.terms = terms;
    this.backend = backend;
  }

  @Override
  public void add(Term formula) {
    if (refusal == null && !formula.isTrue()) {
      try {
        backend.add(formula);
      } catch (RuntimeException e) {
        refusal = reason(e);
      }
    }
  }

  @Override
  public Scope push() {
    int height = switched.size();
    String refusedOutside = refusal;
    changeScope(backend::push);
    return () -> {
      while (switched.size() > height) {
        switches.remove(switched.pop());
      }
      changeScope(backend::pop);
      refusal = broken ? refusal : refusedOutside;
    };
  }

  private void changeScope(Runnable change) {
    try {
      if (!broken) {
        change.run();
      }
    } catch (RuntimeException e) {
      broken = true;
      refusal = reason(e);
    }
  }

  @Override
  public Answer check(List<Term> assumed, long limitMillis) {
    failure = refusal;
    if (failure != null) {
      return Answer.UNKNOWN;
    }
    try {
      assumptions = List.copyOf(assumed);
      literals = new ArrayList<>(assumed.size());
      for (Term assumption : assumed) {
        literals.add(literal(assumption));
      }
      return backend.check(literals, limitMillis);
    } catch (RuntimeException e) {
      failure = reason(e);
      return Answer.UNKNOWN;
    }
  }

  private static String reason(RuntimeException e) {
    return e instanceof BackendException
        ? String.valueOf(e.getMessage())
        : "the solver failed: " + e;
  }

  private Term literal(Term formula) {
    if (formula.isVar() || (formula.op() == Op.NOT && formula.arg(0).isVar())) {
      return formula;
    }
    Term literal = switches.get(formula);
    if (literal == null) {
      literal = terms.var("if|" + formula.id(), Sort.BOOL);
      backend.add(terms.implies(literal, formula));
      switches.put(formula, literal);
      switched.push(formula);
    }
    return literal;
  }

  @Override
  public Optional<Term> value(Term term) {
    try {
      return term.isConst() || term.op() == Op.ROOT ? Optional.of(term) : backend.value(term);
    } catch (RuntimeException e) {
      return Optional.empty();
    }
  }

  @Override
  public List<Term> core() {
    try {
      Set<Term> needed = literals.isEmpty() ? Set.of() : backend.core(literals);
      List<Term> core = new ArrayList<>();
      for (int i = 0; i < literals.size(); i++) {
        if (needed.contains(literals.get(i))) {
          core.add(assumptions.get(i));
        }
      }
      return core;
    } catch (RuntimeException noCores) {
      return assumptions;
    }
  }

  @Override
  public String reasonUnknown() {
    return failure != null ? failure : backend.reasonUnknown();
  }

  @Override
  public void interrupt() {
    backend.interrupt();
  }

  @Override
  public void close() {
    backend.close();
  }
}

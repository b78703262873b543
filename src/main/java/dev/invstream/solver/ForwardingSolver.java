package dev.invstream.solver;

import dev.invstream.term.Term;
import java.util.List;
import java.util.Optional;

/** The base of decorators: passes every call on. */
public abstract class ForwardingSolver implements Solver {
  private final Solver inner;

  protected ForwardingSolver(Solver inner) {
    this.inner = inner;
  }

  @Override
  public void add(Term formula) {
    inner.add(formula);
  }

  @Override
  public Scope push() {
    return inner.push();
  }

  @Override
  public Answer check(List<Term> assumptions, long limitMillis) {
    return inner.check(assumptions, limitMillis);
  }

  @Override
  public Optional<Term> value(Term term) {
    return inner.value(term);
  }

  @Override
  public List<Term> core() {
    return inner.core();
  }

  @Override
  public String reasonUnknown() {
    return inner.reasonUnknown();
  }

  @Override
  public void interrupt() {
    inner.interrupt();
  }

  @Override
  public void close() {
    inner.close();
  }
}

package dev.invstream.solver.guard;

import dev.invstream.solver.Answer;
import dev.invstream.solver.Backend;
import dev.invstream.solver.BackendException;
import dev.invstream.term.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Remembers what is in force. A back end that has been spoiled is replaced, when it is next needed,
 * by a new one that is told it all again.
 */
public class Replaying implements Backend {
  private final Supplier<Backend> maker;
  private final List<List<Term>> scopes = new ArrayList<>(List.of(new ArrayList<>()));
  private volatile Backend inner;
  private boolean failed;

  public Replaying(Supplier<Backend> maker) {
    this.maker = maker;
    inner = maker.get();
  }

  /** The formulas in force, oldest first. */
  final List<Term> inForce() {
    return scopes.stream().flatMap(List::stream).toList();
  }

  /** Has the next command start from a new back end. */
  final void discard() {
    failed = true;
  }

  private boolean isUsable() {
    return !failed && !inner.isSpoiled();
  }

  private Backend usable() {
    if (!isUsable()) {
      failed = true;
      Backend old = inner;
      // In this order, what the two share is kept.
      inner = maker.get();
      old.close();
      for (int i = 0; i < scopes.size(); i++) {
        if (i > 0) {
          inner.push();
        }
        scopes.get(i).forEach(inner::add);
      }
      failed = false;
    }
    return inner;
  }

  /** A back end that throws is in no known state. */
  private void change(Runnable change) {
    if (isUsable()) {
      try {
        change.run();
      } catch (RuntimeException e) {
        failed = true;
      }
    }
  }

  @Override
  public void add(Term formula) {
    Backend current = usable();
    try {
      current.add(formula);
    } catch (BackendException e) {
      if (!current.isSpoiled()) {
        throw e;
      }
      // The formula may not be to blame.
      usable().add(formula);
    }
    scopes.get(scopes.size() - 1).add(formula);
  }

  @Override
  public void push() {
    scopes.add(new ArrayList<>());
    change(inner::push);
  }

  @Override
  public void pop() {
    scopes.remove(scopes.size() - 1);
    change(inner::pop);
  }

  @Override
  public Answer check(List<Term> literals, long limitMillis) {
    Backend current = usable();
    failed = true;
    Answer answer = current.check(literals, limitMillis);
    failed = false;
    return answer;
  }

  @Override
  public Optional<Term> value(Term term) {
    return inner.value(term);
  }

  @Override
  public Set<Term> core(List<Term> literals) {
    return inner.core(literals);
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

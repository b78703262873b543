package dev.invstream.solver;

import dev.invstream.term.Term;
import java.util.List;
import java.util.function.LongSupplier;

/** A solver whose checks together get no more than an allowance of time. */
public final class LimitedSolver extends ForwardingSolver {
  private final LongSupplier millisLeft;
  private boolean spent;

  public LimitedSolver(Solver inner, LongSupplier millisLeft) {
    super(inner);
    this.millisLeft = millisLeft;
  }

  @Override
  public Answer check(List<Term> assumptions, long limitMillis) {
    long left = millisLeft.getAsLong();
    spent = left <= 0;
    return spent ? Answer.UNKNOWN : super.check(assumptions, Math.min(left, limitMillis));
  }

  @Override
  public String reasonUnknown() {
    return spent ? "timeout" : super.reasonUnknown();
  }
}

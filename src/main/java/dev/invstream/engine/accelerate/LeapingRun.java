package dev.invstream.engine.accelerate;

import dev.invstream.engine.Context;
import dev.invstream.system.Property;
import dev.invstream.system.Trace;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * A concrete run that leaps. When its last steps add constants with some period, it jumps to the
 * first step at which the relation or a property might behave differently.
 */
final class LeapingRun {
  private static final Tuning TUNING = Tuning.USED;

  private final Context context;
  private final Terms terms;
  private final Stepper stepper;
  private final Consumer<Loop> learn;
  private final Prefix prefix;
  private List<Property.Invariant> open = List.of();
  private Horizon horizon;

  /** The state that follows the prefix, with the inputs that it would like. */
  private Map<Term, Term> frontier;

  /** The steps of long periods that have been paid for. */
  private long credit;

  /** A period after which the remainders that cut the last leap short would be back. */
  private long suggested;

  private boolean endless;

  LeapingRun(
      Context context,
      Stepper stepper,
      Consumer<Loop> learn,
      Prefix prefix,
      Map<Term, Term> frontier) {
    this.context = context;
    this.stepper = stepper;
    this.learn = learn;
    this.prefix = prefix;
    this.frontier = frontier;
    terms = context.terms();
    horizon = new Horizon(terms, stepper.move());
  }

  /**
   * Takes up to so many single steps, and leaps between them, while there is {@code patience}.
   * Reports the properties that fail. Returns whether more steps could find more.
   */
  boolean advance(long steps, BooleanSupplier patience) {
    for (long taken = 1; taken <= steps && patience.getAsBoolean(); taken++) {
      // The initial condition may rest on the first inputs.
      boolean fixed = prefix.length() == 0;
      if (!reportFailures(fixed)) {
        return false;
      }
      Stepper.Move move = stepper.from(frontier, fixed).orElse(null);
      if (move == null || !Stepper.isModest(move.next())) {
        return false;
      }
      prefix.add(move.now());
      frontier = move.next();
      credit += TUNING.periodPerStep();
      if (taken % TUNING.scanInterval() != 0 || !leapFar()) {
        leapByFirst(prefix.periods(TUNING.shortPeriod()));
      }
      if (endless) {
        return false;
      }
    }
    return true;
  }

  /** Whether a property is left, and none has a counterexample here that was turned down. */
  private boolean reportFailures(boolean fixed) {
    for (Property.Invariant property : context.goals().open()) {
      Map<Term, Term> last = stepper.breaking(property, frontier, fixed).orElse(null);
      if (last != null
          && !context.goals().refute(prefix.trace(context.system(), property.id(), last))) {
        return false;
      }
    }
    if (!open.equals(context.goals().open())) {
      open = context.goals().open();
      Term safe = terms.and(open.stream().map(Property.Invariant::formula).toList());
      horizon = new Horizon(terms, terms.and(stepper.move(), safe));
    }
    return !open.isEmpty();
  }

  private boolean leapFar() {
    int limit = (int) Math.min(credit, TUNING.maxPeriod());
    List<Integer> periods = new ArrayList<>(prefix.periods(limit));
    periods.removeIf(period -> period <= TUNING.shortPeriod());
    if (suggested > 1 && suggested <= limit && suggested < prefix.length()) {
      periods.add((int) suggested);
    }
    credit -= periods.stream().mapToLong(period -> period).sum();
    return leapByFirst(periods);
  }

  private boolean leapByFirst(List<Integer> periods) {
    for (int period : periods) {
      Loop loop = Loop.atEndOf(prefix, period, terms).orElse(null);
      if (loop != null && leap(loop)) {
        return true;
      }
    }
    return false;
  }

  private boolean leap(Loop loop) {
    int period = loop.period();
    long room = Trace.MAX_LENGTH / 2 - prefix.length();
    long least = (long) TUNING.minRounds() * period;
    // The steps after the pattern that are sure to keep the properties and to lead on.
    long count = room;
    for (int phase = 0; phase < period && count >= least; phase++) {
      Map<Term, Term> now = loop.pattern().get(phase);
      Map<Term, Term> next = loop.after(terms, phase);
      stepper.charge(2L * stepper.size());
      long rounds =
          horizon.rounds(
              variable -> stepper.value(variable, now, next),
              variable -> loop.slope(stepper.symbol(variable)));
      count = rounds > room / period ? count : Math.min(count, (rounds - 1) * period + phase);
      suggested = horizon.cycle() > 1 ? horizon.cycle() * period : suggested;
    }
    if (count >= 0) {
      learn.accept(loop);
    }
    if (count < least) {
      return false;
    }
    endless = count == room;
    if (!endless) {
      context.resources().count("leaps", 1);
      prefix.follow(loop, count);
      frontier = loop.step(terms, count);
    }
    return true;
  }
}

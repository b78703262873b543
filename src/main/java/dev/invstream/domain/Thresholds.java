package dev.invstream.domain;

import dev.invstream.term.Comparison;
import dev.invstream.term.Linear;
import dev.invstream.term.Rational;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Where a widened bound may stop: at the model's constants and their neighbours. Those that the
 * model compares with the very same form are always tried, the others only for a few jumps.
 */
public final class Thresholds {
  /** No constants: a widened bound goes to infinity at once. */
  public static final Thresholds NONE = new Thresholds();

  private final NavigableSet<Rational> general = new TreeSet<>();
  private final Set<Rational> strict = new HashSet<>();
  private final Map<Linear, NavigableSet<Rational>> own = new HashMap<>();

  /** An upper bound. */
  public record Limit(Rational value, boolean strict) {
    boolean admits(Rational other) {
      return other.compareTo(value) < (strict ? 0 : 1);
    }
  }

  private Thresholds() {}

  /** From the comparisons in a model, and its other constants. */
  public Thresholds(Collection<Comparison> comparisons, Collection<Rational> constants) {
    general.addAll(List.of(Rational.MINUS_ONE, Rational.ZERO, Rational.ONE));
    constants.forEach(constant -> general.addAll(List.of(constant, constant.negate())));
    for (Comparison comparison : comparisons) {
      for (Linear form : List.of(comparison.form(), comparison.form().negate())) {
        Rational bound = form.constant().negate();
        List<Rational> near = List.of(bound.subtract(Rational.ONE), bound, bound.add(Rational.ONE));
        own.computeIfAbsent(form.withConstant(Rational.ZERO), unseen -> new TreeSet<>())
            .addAll(near);
        general.add(bound);
        if (comparison.relation() != Comparison.Relation.EQ) {
          general.addAll(near);
          strict.add(bound);
        }
      }
    }
  }

  /** The limit for a form that has reached {@code value} after so many jumps; null for none. */
  @Nullable Limit above(Linear form, Rational value, int jumps) {
    NavigableSet<Rational> specific = own.get(form);
    Rational best =
        specific == null || jumps >= Tuning.DEFAULT.ownJumps() ? null : specific.ceiling(value);
    Rational other = general.ceiling(value);
    if (other != null
        && jumps < Tuning.DEFAULT.generalJumps()
        && (best == null || other.compareTo(best) < 0)) {
      best = other;
    } else if (other != null
        && best == null
        && jumps == Tuning.DEFAULT.generalJumps()
        && form.coefficients().size() == 1) {
      best = general.last();
    }
    if (best == null) {
      return null;
    }
    return form.overIntegers()
        ? new Limit(Rational.of(best.floor()), false)
        : new Limit(best, strict.contains(best) && !best.equals(value));
  }
}

package dev.invstream.engine.accelerate;

import dev.invstream.system.Trace;
import dev.invstream.term.Rational;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.LongStream;

/** Steps that come round again and again, each time with the same amounts added. */
record Loop(List<Map<Term, Term>> pattern, Map<Term, Term> add) {
  /** The prefix's last steps as a loop, unless something that cannot be added to has changed. */
  static Optional<Loop> atEndOf(Prefix prefix, int period, Terms terms) {
    Map<Term, Term> before = prefix.step(prefix.length() - 1 - period);
    Map<Term, Term> add = changes(terms, before, prefix.step(prefix.length() - 1));
    if (!add.values().stream().allMatch(Loop::isAmount)) {
      return Optional.empty();
    }
    return Optional.of(
        new Loop(
            LongStream.range(prefix.length() - period, prefix.length())
                .mapToObj(prefix::step)
                .toList(),
            add));
  }

  static boolean isAmount(Term value) {
    return value.isConst() && !value.sort().isBool();
  }

  /** For each symbol that differs: the difference of numbers and words, or else the new value. */
  static Map<Term, Term> changes(Terms terms, Map<Term, Term> from, Map<Term, Term> to) {
    Map<Term, Term> changes = new LinkedHashMap<>();
    to.forEach(
        (symbol, value) -> {
          Term old = Objects.requireNonNull(from.get(symbol));
          if (old != value) {
            changes.put(
                symbol,
                isAmount(value)
                    ? terms.constant(value.value().subtract(old.value()), value.sort())
                    : value);
          }
        });
    return changes;
  }

  int period() {
    return pattern.size();
  }

  /** The step that comes {@code offset} after the one that follows the pattern. */
  Map<Term, Term> step(Terms terms, long offset) {
    return new Trace.Stretch(0, offset + 1, true, pattern, add).step(terms, offset);
  }

  /** Of the pattern's step at this phase, the successor. */
  Map<Term, Term> after(Terms terms, int phase) {
    return phase + 1 < period() ? pattern.get(phase + 1) : step(terms, 0);
  }

  Rational slope(Term symbol) {
    Term amount = add.get(symbol);
    return amount == null ? Rational.ZERO : amount.value();
  }
}

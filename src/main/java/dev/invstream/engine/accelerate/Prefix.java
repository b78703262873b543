package dev.invstream.engine.accelerate;

import dev.invstream.system.Trace;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalInt;
import java.util.TreeMap;

/** The steps of a run so far, with values for all symbols. Long repeats are not spelt out. */
final class Prefix {
  private final Terms terms;
  private final List<Map<Term, Term>> listed = new ArrayList<>();
  private final List<Trace.Repeat> repeats = new ArrayList<>();

  /** The repeats by their first steps. */
  private final NavigableMap<Long, Folded> folded = new TreeMap<>();

  private final Periods periods = new Periods();
  private long length;

  private record Folded(Trace.Stretch stretch, int listedBefore) {}

  Prefix(Terms terms) {
    this.terms = terms;
  }

  long length() {
    return length;
  }

  List<Integer> periods(int limit) {
    return periods.upTo(limit);
  }

  void add(Map<Term, Term> step) {
    listed.add(step);
    periods.add(step);
    length++;
  }

  Map<Term, Term> step(long number) {
    Map.Entry<Long, Folded> before = folded.floorEntry(number);
    if (before == null) {
      return listed.get((int) number);
    }
    Trace.Stretch stretch = before.getValue().stretch();
    long offset = number - stretch.first();
    return offset < stretch.length()
        ? stretch.step(terms, offset)
        : listed.get((int) (before.getValue().listedBefore() + offset - stretch.length()));
  }

  /** Goes on with the steps of a loop, whose pattern is the prefix's last steps. */
  void follow(Loop loop, long count) {
    int period = loop.period();
    // The first round is listed, because a repeat needs its pattern just before it.
    for (int offset = 0; offset < Math.min(count, period); offset++) {
      add(loop.step(terms, offset));
    }
    if (count > period) {
      List<Map<Term, Term>> pattern =
          List.copyOf(listed.subList(listed.size() - period, listed.size()));
      Trace.Stretch stretch = new Trace.Stretch(length, count - period, true, pattern, loop.add());
      folded.put(length, new Folded(stretch, listed.size()));
      repeats.add(new Trace.Repeat(listed.size(), stretch.length(), period, loop.add()));
      periods.repeat(period, stretch.length());
      length += stretch.length();
    }
  }

  /** The counterexample that ends with one more step. */
  Trace trace(TransitionSystem system, String property, Map<Term, Term> last) {
    List<Map<Term, Term>> steps = new ArrayList<>(listed);
    steps.add(last);
    return new Trace(property, steps, OptionalInt.empty(), repeats)
        .restrictedTo(system.variables());
  }
}

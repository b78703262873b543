package dev.invstream.summary;

import dev.invstream.term.Rational;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A set of rationals: a union of intervals. Going upward, membership flips at each cut.
 *
 * @param fromBelow whether the numbers below the first cut are members
 */
record Values(boolean fromBelow, List<Cut> cuts) {
  static final Values ALL = new Values(true, List.of());
  static final Values NONE = new Values(false, List.of());

  /** The place just before or just after a number. */
  record Cut(Rational at, boolean after) implements Comparable<Cut> {
    @Override
    public int compareTo(Cut other) {
      int order = at.compareTo(other.at);
      return order != 0 ? order : Boolean.compare(after, other.after);
    }
  }

  /** The numbers between two cuts; a missing one is infinite. */
  record Interval(@Nullable Cut low, @Nullable Cut high) {}

  static Values atMost(Rational bound) {
    return new Values(true, List.of(new Cut(bound, true)));
  }

  static Values atLeast(Rational bound) {
    return new Values(false, List.of(new Cut(bound, false)));
  }

  static Values only(Rational value) {
    return new Values(false, List.of(new Cut(value, false), new Cut(value, true)));
  }

  boolean isEmpty() {
    return !fromBelow && cuts.isEmpty();
  }

  boolean isAll() {
    return fromBelow && cuts.isEmpty();
  }

  Values complement() {
    return new Values(!fromBelow, cuts);
  }

  Values meet(Values other) {
    List<Cut> flips = new ArrayList<>(2);
    boolean inThis = fromBelow;
    boolean inOther = other.fromBelow;
    int i = 0;
    int j = 0;
    while (i < cuts.size() || j < other.cuts.size()) {
      int order =
          i == cuts.size()
              ? 1
              : j == other.cuts.size() ? -1 : cuts.get(i).compareTo(other.cuts.get(j));
      Cut cut = order <= 0 ? cuts.get(i) : other.cuts.get(j);
      boolean before = inThis && inOther;
      if (order <= 0) {
        inThis = !inThis;
        i++;
      }
      if (order >= 0) {
        inOther = !inOther;
        j++;
      }
      if (before != (inThis && inOther)) {
        flips.add(cut);
      }
    }
    return new Values(fromBelow && other.fromBelow, flips);
  }

  Values join(Values other) {
    return complement().meet(other.complement()).complement();
  }

  boolean within(Values other) {
    return meet(other.complement()).isEmpty();
  }

  Values plus(Rational offset) {
    return new Values(
        fromBelow, cuts.stream().map(cut -> new Cut(cut.at.add(offset), cut.after)).toList());
  }

  List<Interval> intervals() {
    List<Interval> intervals = new ArrayList<>(1);
    for (int i = fromBelow ? -1 : 0; i < cuts.size(); i += 2) {
      intervals.add(
          new Interval(i < 0 ? null : cuts.get(i), i + 1 < cuts.size() ? cuts.get(i + 1) : null));
    }
    return intervals;
  }

  /** The least interval around the set. */
  Values hull() {
    List<Cut> ends = new ArrayList<>(2);
    if (!cuts.isEmpty() && !fromBelow) {
      ends.add(cuts.get(0));
    }
    if (!cuts.isEmpty() && fromBelow == (cuts.size() % 2 == 1)) {
      ends.add(cuts.get(cuts.size() - 1));
    }
    return new Values(fromBelow, ends);
  }

  // Written out because the generated methods are slow until compiled.
  @Override
  public boolean equals(@Nullable Object other) {
    if (!(other instanceof Values that)
        || fromBelow != that.fromBelow
        || cuts.size() != that.cuts.size()) {
      return false;
    }
    for (int i = 0; i < cuts.size(); i++) {
      if (cuts.get(i).compareTo(that.cuts.get(i)) != 0) {
        return false;
      }
    }
    return true;
  }

  @Override
  public int hashCode() {
    int hash = fromBelow ? 1 : 2;
    for (Cut cut : cuts) {
      hash = hash * 8191 + cut.at.hashCode();
    }
    return hash;
  }
}

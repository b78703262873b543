package dev.invstream.summary;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Drops each clause that another implies literal by literal. As in SAT preprocessing, a clause
 * looks only among those that share its rarest subject, and a 64-bit signature rules out most of
 * them.
 */
final class Subsumption {
  private static final int WORK_OF_FULL_TEST = 20;

  private static final class Entry {
    final Clause clause;
    final List<Literal> disjuncts;
    long offered;
    long needed;
    boolean dropped;

    Entry(Clause clause) {
      this.clause = clause;
      disjuncts = clause.disjuncts();
      for (Literal literal : disjuncts) {
        long subject = bits(literal.subject().hashCode());
        // A literal that excludes just one value implies no literal but itself.
        long self = literal.negate().isPoint() ? bits(~literal.hashCode()) : 0;
        offered |= subject | self;
        needed |= self == 0 ? subject : self;
      }
    }

    private static long bits(int hash) {
      long mixed = hash * 0x9E3779B97F4A7C15L;
      return 1L << (mixed >>> 58) | 1L << (mixed >>> 52 & 63);
    }

    boolean implies(Entry other) {
      for (Literal literal : disjuncts) {
        boolean covered = false;
        for (Literal wider : other.disjuncts) {
          covered |=
              literal.subject().equals(wider.subject()) && literal.values().within(wider.values());
        }
        if (!covered) {
          return false;
        }
      }
      return true;
    }
  }

  private Subsumption() {}

  static List<Clause> reduce(List<Clause> clauses, long work) {
    List<Entry> entries = clauses.stream().map(Entry::new).toList();
    Map<Subject, List<Entry>> occurrences = new HashMap<>();
    for (Entry entry : entries) {
      for (Literal literal : entry.disjuncts) {
        occurrences.computeIfAbsent(literal.subject(), key -> new ArrayList<>()).add(entry);
      }
    }
    long left = work;
    // The stream gets stronger as it goes, so the latest clauses subsume most.
    for (int i = entries.size() - 1; i >= 0 && left > 0; i--) {
      Entry entry = entries.get(i);
      List<Entry> rarest = entry.dropped ? List.of() : entries;
      for (Literal literal : entry.disjuncts) {
        List<Entry> sharing = occurrences.getOrDefault(literal.subject(), entries);
        rarest = sharing.size() < rarest.size() ? sharing : rarest;
      }
      left -= rarest.size();
      for (int j = 0; j < rarest.size(); j++) {
        Entry other = rarest.get(j);
        if ((entry.needed & ~other.offered) == 0 && !other.equals(entry) && !other.dropped) {
          left -= WORK_OF_FULL_TEST;
          other.dropped = entry.implies(other);
        }
      }
    }
    return entries.stream().filter(entry -> !entry.dropped).map(entry -> entry.clause).toList();
  }
}

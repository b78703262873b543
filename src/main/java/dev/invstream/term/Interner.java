package dev.invstream.term;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The set of all terms of one factory. A look-up takes no lock and allocates nothing. The hash
 * tables hold numbers and the terms are only ever appended, because references written at random
 * into a large old array make every garbage collection scan it.
 */
final class Interner {
  private static final int SEGMENT_BITS = 4;

  private final AtomicInteger ids = new AtomicInteger();
  private final Segment[] segments = new Segment[1 << SEGMENT_BITS];

  /** The terms whose hashes start alike. Threads that add to different segments do not wait. */
  private static final class Segment {
    /** Open addressing. A slot has a hash in its upper half, and 1 more than a place in terms. */
    volatile long[] slots = new long[32];

    volatile @Nullable Term[] terms = new Term[16];
    int size;

    /** Without the lock this may miss a term that is being added, but never gives a wrong one. */
    @Nullable Term find(int hash, Op op, Sort sort, List<Term> args, Object payload) {
      long[] table = slots;
      @Nullable Term[] known = terms;
      int mask = table.length - 1;
      for (int at = hash & mask; table[at] != 0; at = (at + 1) & mask) {
        long slot = table[at];
        int place = (int) slot - 1;
        Term term =
            (int) (slot >> Integer.SIZE) == hash && place >= 0 && place < known.length
                ? known[place]
                : null;
        if (term != null && term.is(op, sort, args, payload)) {
          return term;
        }
      }
      return null;
    }

    void add(int hash, Term term) {
      if (size == terms.length) {
        long[] larger = new long[4 * size];
        for (long slot : slots) {
          if (slot != 0) {
            insert(larger, slot);
          }
        }
        @Nullable Term[] longer = Arrays.copyOf(terms, 2 * size);
        terms = longer;
        slots = larger;
      }
      terms[size++] = term;
      insert(slots, (long) hash << Integer.SIZE | size);
    }

    private static void insert(long[] table, long slot) {
      int mask = table.length - 1;
      int at = (int) (slot >> Integer.SIZE) & mask;
      while (table[at] != 0) {
        at = (at + 1) & mask;
      }
      table[at] = slot;
    }
  }

  Interner() {
    Arrays.setAll(segments, index -> new Segment());
  }

  Term intern(Op op, Sort sort, List<Term> args, Object payload) {
    int hash = hash(op, sort, args, payload);
    Segment segment = segments[hash >>> (Integer.SIZE - SEGMENT_BITS)];
    Term term = segment.find(hash, op, sort, args, payload);
    if (term != null) {
      return term;
    }
    synchronized (segment) {
      term = segment.find(hash, op, sort, args, payload);
      if (term == null) {
        term = new Term(op, sort, List.copyOf(args), payload, ids.getAndIncrement());
        segment.add(hash, term);
      }
      return term;
    }
  }

  private static int hash(Op op, Sort sort, List<Term> args, Object payload) {
    int hash = 31 * op.symbol().hashCode() + payload.hashCode();
    for (int i = 0; i < args.size(); i++) {
      hash = hash * 0x01000193 + args.get(i).id();
    }
    hash = (sort instanceof Sort.BitVec word ? hash + 7919 * word.width() : hash) * 0x9E3779B1;
    return hash ^ hash >>> 15;
  }
}

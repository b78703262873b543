package dev.invstream.circuit;

import java.util.Arrays;
/**
 * The clauses, the assignment and unit propagation. Variables outside the current query's domain
 * are never assigned, and a clause that watches one counts as satisfied.
 *
 * <p>A clause is a run in one array: its size, its glue, when it was last used, its literals. A
 * watch is a pair of a blocking literal and a clause, negated if the clause is binary.
 */
final class Propagator {
  static final byte UNASSIGNED = 0;
  static final byte TRUE = 1;
  static final byte OUTSIDE = 2;
  static final byte FALSE = 4;

  static final int GLUE = 1;
  static final int USED = 2;
  static final int LITERALS = 3;

  /** Glue values that are not glue. */
  static final int ORIGINAL = 0;

  static final int DELETED = -1;
  static final int TEMPORARY = -2;

  /** No clause. */
  static final int NONE = 0;

  private static final int[] NO_WATCHES = new int[0];

  byte[] values = new byte[0];
  int[] levels = new int[0];
  int[] reasons = new int[0];
  int[] trail = new int[0];
  int assigned;
  int propagated;
  int level;
  int[] arena = new int[1024];
  int arenaSize = 1;

/** How much of the arena belongs to detached clauses. */
int waste;

private int[][] watches = new int[0][];
  private int[] watchSizes = new int[0];

  void grow(int variables) {
    int old = values.length;
    values = Arrays.copyOf(values, 2 * variables);
    Arrays.fill(values, old, values.length, OUTSIDE);
    watches = Arrays.copyOf(watches, 2 * variables);
    Arrays.fill(watches, old, watches.length, NO_WATCHES);
    watchSizes = Arrays.copyOf(watchSizes, 2 * variables);
    levels = Arrays.copyOf(levels, variables);
    reasons = Arrays.copyOf(reasons, variables);
    trail = Arrays.copyOf(trail, variables);
  }

  void assign(int literal, int reason) {
    values[literal] = TRUE;
    values[literal ^ 1] = FALSE;
    levels[literal >> 1] = level;
    reasons[literal >> 1] = reason;
    trail[assigned++] = literal;
  }

  /** Takes back a literal of level 0 from which nothing followed. */
void unassignAtRoot(int literal) {
  int at = assigned - 1;
  while (trail[at] != literal) {
    at--;
  }
  trail[at] = trail[--assigned];
  propagated = assigned;
  values[literal] = UNASSIGNED;
  values[literal ^ 1] = UNASSIGNED;
}

/** Stores a clause of two or more literals, watching the first two. */
  int attach(int[] literals, int from, int size, int glue, int used) {
    if (arenaSize + LITERALS + size > arena.length) {
      arena = Arrays.copyOf(arena, arenaSize + arenaSize / 2 + LITERALS + size);
    }
    int clause = arenaSize;
    System.arraycopy(literals, from, arena, clause + LITERALS, size);
    arena[clause] = size;
    arena[clause + GLUE] = glue;
    arena[clause + USED] = used;
    arenaSize += LITERALS + size;
    watch(arena[clause + LITERALS], arena[clause + LITERALS + 1], size == 2 ? -clause : clause);
    watch(arena[clause + LITERALS + 1], arena[clause + LITERALS], size == 2 ? -clause : clause);
    return clause;
  }

  void detach(int clause) {
    for (int side = 0; side < 2; side++) {
      int literal = arena[clause + LITERALS + side];
      int[] list = watches[literal];
      int at = watchSizes[literal] - 1;
      while (Math.abs(list[at]) != clause) {
        at -= 2;
      }
      list[at] = list[--watchSizes[literal]];
      list[at - 1] = list[--watchSizes[literal]];
    }
    arena[clause + GLUE] = DELETED;
    if (clause + LITERALS + arena[clause] == arenaSize) {
      arenaSize = clause;
} else {
  waste += LITERALS + arena[clause];
}
  }

  private void watch(int literal, int blocker, int clause) {
    int[] list = watches[literal];
    int size = watchSizes[literal];
    if (size == list.length) {
      list = Arrays.copyOf(list, Math.max(4, 2 * size));
      watches[literal] = list;
    }
    list[size] = blocker;
    list[size + 1] = clause;
    watchSizes[literal] = size + 2;
  }

  /**
   * Propagates, and returns a falsified clause or {@link #NONE}. A clause is skipped when a watched
   * or blocking literal's value is among the bits of {@code satisfied}.
   */
  int propagate(int satisfied) {
    byte[] value = values;
    int[] store = arena;
    int conflict = NONE;
    while (propagated < assigned && conflict == NONE) {
      int falsified = trail[propagated++] ^ 1;
      int[] list = watches[falsified];
      int end = watchSizes[falsified];
      int read = 0;
      int write = 0;
      while (read < end) {
        int blocker = list[read++];
        int clause = list[read++];
        list[write++] = blocker;
        list[write++] = clause;
        if ((value[blocker] & satisfied) != 0) {
          continue;
        }
        int other = blocker;
        if (clause > 0) {
          int first = clause + LITERALS;
          other = store[first] ^ store[first + 1] ^ falsified;
          list[write - 2] = other;
          if ((value[other] & satisfied) != 0) {
            continue;
          }
          int stop = first + store[clause];
          int at = first + 2;
          while (at < stop && value[store[at]] == FALSE) {
            at++;
          }
          if (at < stop) {
            store[first] = other;
            store[first + 1] = store[at];
            store[at] = falsified;
            watch(store[first + 1], other, clause);
            write -= 2;
            continue;
          }
        }
        if (value[other] == FALSE) {
          conflict = Math.abs(clause);
          break;
        }
        assign(other, Math.abs(clause));
      }
      if (read < end) {
        System.arraycopy(list, read, list, write, end - read);
      }
      watchSizes[falsified] = write + end - read;
    }
    return conflict;
  }

  /**
   * At level 0 and fully propagated: drops deleted and satisfied clauses and false literals.
   */
  void compact() {
    Arrays.fill(watchSizes, 0);
    waste = 0;
int end = arenaSize;
    arenaSize = 1;
    for (int clause = 1; clause < end; ) {
      int first = clause + LITERALS;
      int stop = first + arena[clause];
      int kept = first;
      boolean dropped = arena[clause + GLUE] == DELETED;
      for (int at = first; at < stop && !dropped; at++) {
        dropped = values[arena[at]] == TRUE;
        if (values[arena[at]] != FALSE) {
          arena[kept++] = arena[at];
        }
      }
      if (!dropped) {
        attach(arena, first, kept - first, arena[clause + GLUE], arena[clause + USED]);
      }
      clause = stop;
    }
  }
}

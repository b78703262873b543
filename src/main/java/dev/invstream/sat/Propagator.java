package dev.invstream.sat;

import java.util.Arrays;

/**
 * The clauses, the assignment and unit propagation. Variables outside the current query's domain
 * are never assigned, and a clause that watches one counts as satisfied.
 *
 * <p>A clause is a run in one array: its size, its glue, when it was last used, its literals. A
 * watch is a pair of a blocking literal and a clause. Gates make clauses of two or three literals;
 * such a clause is not watched but written out beside each of its literals, so that propagating it
 * touches one list and changes nothing. Each list starts with its length.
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

  private static final int[] EMPTY = {0};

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
  private int[][] shortClauses = new int[0][];

  void grow(int variables) {
    int old = values.length;
    values = Arrays.copyOf(values, 2 * variables);
    Arrays.fill(values, old, values.length, OUTSIDE);
    watches = Arrays.copyOf(watches, 2 * variables);
    Arrays.fill(watches, old, watches.length, EMPTY);
    shortClauses = Arrays.copyOf(shortClauses, 2 * variables);
    Arrays.fill(shortClauses, old, shortClauses.length, EMPTY);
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

  /** Stores a clause of two or more literals. A long one watches its first two. */
  int attach(int[] literals, int from, int size, int glue, int used) {
    if (arenaSize + LITERALS + size > arena.length) {
      arena = Arrays.copyOf(arena, arenaSize + arenaSize / 2 + LITERALS + size);
    }
    int clause = arenaSize;
    int first = clause + LITERALS;
    System.arraycopy(literals, from, arena, first, size);
    arena[clause] = size;
    arena[clause + GLUE] = glue;
    arena[clause + USED] = used;
    arenaSize += LITERALS + size;
    if (glue == TEMPORARY || size > (glue == ORIGINAL ? 3 : 2)) {
      watch(arena[first], arena[first + 1], clause);
      watch(arena[first + 1], arena[first], clause);
      return clause;
    }
    arena[clause + GLUE] = ORIGINAL;
    for (int i = 0; i < size; i++) {
      int[] list = room(shortClauses, arena[first + i], 3);
      list[list[0] - 2] = arena[first + (i + 1) % size];
      list[list[0] - 1] = arena[first + (i + size - 1) % size];
      list[list[0]] = clause;
    }
    return clause;
  }

  /** Removes a temporary clause. */
  void detach(int clause) {
    for (int side = 0; side < 2; side++) {
      int[] list = watches[arena[clause + LITERALS + side]];
      int at = list[0];
      while (list[at] != clause) {
        at -= 2;
      }
      list[at] = list[list[0]--];
      list[at - 1] = list[list[0]--];
    }
    arena[clause + GLUE] = DELETED;
    if (clause + LITERALS + arena[clause] == arenaSize) {
      arenaSize = clause;
    } else {
      waste += LITERALS + arena[clause];
    }
  }

  private void watch(int literal, int blocker, int clause) {
    int[] list = room(watches, literal, 2);
    list[list[0] - 1] = blocker;
    list[list[0]] = clause;
  }

  /** A literal's list, made longer by so many entries. */
  private static int[] room(int[][] lists, int literal, int entries) {
    int[] list = lists[literal];
    if (list[0] + entries >= list.length) {
      list = Arrays.copyOf(list, 2 * (list[0] + entries) + 2);
      lists[literal] = list;
    }
    list[0] += entries;
    return list;
  }

  /**
   * Propagates, and returns a falsified clause or {@link #NONE}. A clause is skipped when a literal
   * that is looked at has its value among the bits of {@code satisfied}.
   */
  int propagate(int satisfied) {
    byte[] value = values;
    int shortHead = propagated;
    while (propagated < assigned) {
      while (shortHead < assigned) {
        int[] list = shortClauses[trail[shortHead++] ^ 1];
        for (int at = list[0]; at > 0; at -= 3) {
          int a = list[at - 2];
          int b = list[at - 1];
          int both = value[a] | value[b];
          if ((both & satisfied) != 0 || ((both & FALSE) == 0 && a != b)) {
            continue;
          }
          int unit = value[a] == FALSE ? b : a;
          if (value[unit] == FALSE) {
            return list[at];
          }
          assign(unit, list[at]);
        }
      }
      int falsified = trail[propagated++] ^ 1;
      int conflict = watches[falsified][0] == 0 ? NONE : visitWatches(falsified, satisfied);
      if (conflict != NONE) {
        return conflict;
      }
    }
    return NONE;
  }

  private int visitWatches(int falsified, int satisfied) {
    byte[] value = values;
    int[] store = arena;
    int[] list = watches[falsified];
    for (int entry = list[0]; entry > 0; entry -= 2) {
      if ((value[list[entry - 1]] & satisfied) != 0) {
        continue;
      }
      int clause = list[entry];
      int first = clause + LITERALS;
      int other = store[first] ^ store[first + 1] ^ falsified;
      list[entry - 1] = other;
      if ((value[other] & satisfied) != 0) {
        continue;
      }
      int stop = first + store[clause];
      int at = first + 2;
      while (at < stop && value[store[at]] == FALSE) {
        at++;
      }
      if (at == stop) {
        if (value[other] == FALSE) {
          return clause;
        }
        assign(other, clause);
      } else if (value[store[at]] == TRUE) {
        list[entry - 1] = store[at];
      } else {
        store[first] = other;
        store[first + 1] = store[at];
        store[at] = falsified;
        watch(store[first + 1], other, clause);
        list[entry] = list[list[0]--];
        list[entry - 1] = list[list[0]--];
      }
    }
    return NONE;
  }

  /** At level 0 and fully propagated: drops deleted and satisfied clauses and false literals. */
  void compact() {
    for (int literal = 0; literal < watches.length; literal++) {
      watches[literal][0] = 0;
      shortClauses[literal][0] = 0;
    }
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

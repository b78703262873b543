package dev.invstream.sat;

import java.util.Arrays;

/** Learns the first-UIP clause of a conflict, and finds the assumptions behind a failure. */
final class ConflictAnalysis {
  private static final byte IN_CLAUSE = 1;
  private static final byte NOT_IMPLIED = 2;

  /** The learnt clause: the asserted literal, then the one of the level to return to. */
  final IntList learnt = new IntList();

  private final Propagator state;
  private final VariableOrder order;
  private final IntList marked = new IntList();
  private byte[] marks = new byte[0];
  private int[] levelStamps = new int[0];
  private int stamp;

  ConflictAnalysis(Propagator state, VariableOrder order) {
    this.state = state;
    this.order = order;
  }

  void grow(int variables) {
    marks = Arrays.copyOf(marks, variables);
  }

  /** Fills {@link #learnt} and returns its glue. {@code now} dates the clauses that took part. */
  int learn(int conflict, int now) {
    int[] arena = state.arena;
    learnt.clear();
    learnt.add(0);
    int open = 0;
    int index = state.assigned;
    int clause = conflict;
    while (true) {
      arena[clause + Propagator.USED] = now;
      for (int at = clause + Propagator.LITERALS, end = at + arena[clause]; at < end; at++) {
        int variable = arena[at] >> 1;
        if (marks[variable] == 0 && state.levels[variable] > 0) {
          mark(variable, IN_CLAUSE);
          order.bump(variable);
          if (state.levels[variable] == state.level) {
            open++;
          } else {
            learnt.add(arena[at]);
          }
        }
      }
      do {
        index--;
      } while (marks[state.trail[index] >> 1] == 0);
      if (--open == 0) {
        break;
      }
      clause = state.reasons[state.trail[index] >> 1];
    }
    learnt.items[0] = state.trail[index] ^ 1;
    glue();
    minimize();
    unmark();
    return glue();
  }

  private void minimize() {
    int[] literals = learnt.items;
    int kept = 1;
    for (int i = 1; i < learnt.size; i++) {
      if (!isImplied(literals[i] >> 1, 0)) {
        int literal = literals[i];
        boolean highest = kept > 1 && state.levels[literal >> 1] > state.levels[literals[1] >> 1];
        literals[kept++] = highest ? literals[1] : literal;
        literals[1] = highest ? literal : literals[1];
      }
    }
    learnt.size = kept;
  }

  /** Whether the clause's other literals give this variable its value. */
  private boolean isImplied(int variable, int depth) {
    int reason = state.reasons[variable];
    if (reason == Propagator.NONE
        || depth > Tuning.USED.minimizationDepth()
        || levelStamps[state.levels[variable]] != stamp) {
      return false;
    }
    int[] arena = state.arena;
    for (int at = reason + Propagator.LITERALS, end = at + arena[reason]; at < end; at++) {
      int other = arena[at] >> 1;
      if (other == variable || state.levels[other] == 0) {
        continue;
      }
      if (marks[other] == 0) {
        mark(other, isImplied(other, depth + 1) ? IN_CLAUSE : NOT_IMPLIED);
      }
      if (marks[other] == NOT_IMPLIED) {
        return false;
      }
    }
    return true;
  }

  private int glue() {
    if (levelStamps.length <= state.level) {
      levelStamps = Arrays.copyOf(levelStamps, 2 * state.level + 1);
    }
    stamp++;
    int glue = 0;
    for (int i = 0; i < learnt.size; i++) {
      int level = state.levels[learnt.items[i] >> 1];
      glue += levelStamps[level] == stamp ? 0 : 1;
      levelStamps[level] = stamp;
    }
    return glue;
  }

  /** Adds to {@code core} a falsified assumption and the assumptions that falsify it. */
  void explain(int assumption, IntList core) {
    core.add(assumption);
    if (state.levels[assumption >> 1] > 0) {
      mark(assumption >> 1, IN_CLAUSE);
    }
    int[] arena = state.arena;
    for (int i = 0; i < marked.size; i++) {
      int variable = marked.items[i];
      int reason = state.reasons[variable];
      if (reason == Propagator.NONE) {
        core.add(2 * variable + (state.values[2 * variable] == Propagator.TRUE ? 0 : 1));
        continue;
      }
      for (int at = reason + Propagator.LITERALS, end = at + arena[reason]; at < end; at++) {
        if (marks[arena[at] >> 1] == 0 && state.levels[arena[at] >> 1] > 0) {
          mark(arena[at] >> 1, IN_CLAUSE);
        }
      }
    }
    unmark();
  }

  private void mark(int variable, byte mark) {
    marks[variable] = mark;
    marked.add(variable);
  }

  private void unmark() {
    for (int i = 0; i < marked.size; i++) {
      marks[marked.items[i]] = 0;
    }
    marked.clear();
  }
}

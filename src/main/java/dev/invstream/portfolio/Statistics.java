package dev.invstream.portfolio;

import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;

/** The figures of a run. Any thread may add to them. */
public final class Statistics {
  private final Map<String, LongAdder> counts = new ConcurrentHashMap<>();
  private final LongAdder solverNanos = new LongAdder();

  public void add(String name, long amount) {
    counts.computeIfAbsent(name, unseen -> new LongAdder()).add(amount);
  }

  void addSolverTime(long nanos) {
    solverNanos.add(nanos);
  }

  public SortedMap<String, Long> snapshot() {
    SortedMap<String, Long> figures =
        new TreeMap<>(Map.of("queries", 0L, "solver_ms", solverNanos.sum() / 1_000_000));
    counts.forEach((name, count) -> figures.put(name, count.sum()));
    return figures;
  }
}

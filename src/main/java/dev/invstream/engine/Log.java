package dev.invstream.engine;

import java.util.ArrayList;
import java.util.List;

/** A list that only grows, for many threads. Each reader remembers how far it has read. */
final class Log<T> {
  private final List<T> entries = new ArrayList<>();
  private volatile int size;

  int size() {
    return size;
  }

  synchronized void addAll(List<T> more) {
    entries.addAll(more);
    size = entries.size();
  }

  List<T> since(int from) {
    if (from >= size) {
      return List.of();
    }
    synchronized (this) {
      return List.copyOf(entries.subList(from, entries.size()));
    }
  }
}

package dev.invstream.sat;

import java.util.Arrays;

/** A growable list of ints, reused so that the SAT core does not allocate. */
public final class IntList {
  public int[] items = new int[8];
  public int size;

  public void add(int item) {
    if (size == items.length) {
      items = Arrays.copyOf(items, 2 * size);
    }
    items[size++] = item;
  }

  public int get(int index) {
    return items[index];
  }

  public int size() {
    return size;
  }

  public boolean isEmpty() {
    return size == 0;
  }

  public int last() {
    return items[size - 1];
  }

  public int pop() {
    return items[--size];
  }

  public void clear() {
    size = 0;
  }

  public int[] toArray() {
    return Arrays.copyOf(items, size);
  }
}

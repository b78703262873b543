package dev.invstream.term;

import org.jspecify.annotations.Nullable;

/** A map from terms to terms by open addressing. Substitution is the hot path of every engine. */
final class TermTable {
  /** Keys at even places, each followed by its value. */
  private @Nullable Term[] slots = new Term[16];

  private int size;

  @Nullable Term get(Term key) {
    return slots[slot(key) + 1];
  }

  void put(Term key, Term value) {
    int slot = slot(key);
    size += slots[slot] == null ? 1 : 0;
    slots[slot] = key;
    slots[slot + 1] = value;
    if (4 * size > slots.length) {
      @Nullable Term[] old = slots;
      slots = new Term[old.length * (old.length < 1 << 14 ? 4 : 2)];
      for (int i = 0; i < old.length; i += 2) {
        Term moved = old[i];
        if (moved != null) {
          slot = slot(moved);
          slots[slot] = moved;
          slots[slot + 1] = old[i + 1];
        }
      }
    }
  }

  private int slot(Term key) {
    int mask = slots.length - 2;
    int mixed = key.id() * 0x9E3779B1;
    int slot = (mixed ^ mixed >>> 15) & mask;
    while (slots[slot] != key && slots[slot] != null) {
      slot = (slot + 2) & mask;
    }
    return slot;
  }
}

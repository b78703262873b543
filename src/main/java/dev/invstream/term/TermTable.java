package dev.invstream.term;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A map from terms to terms. Substitution is the hot path of every engine. A small table uses open
 * addressing. A large one is indexed by id, in pages, since terms that are visited together were
 * mostly made together, and hashing would scatter them over memory.
 */
final class TermTable {
  private static final int PAGE_BITS = 5;
  private static final int PAGE = 1 << PAGE_BITS;

  /** Keys at even places, each followed by its value. Unused once there are pages. */
  private @Nullable Term[] slots = new Term[16];

  private @Nullable Term[][] pages = new Term[0][];
  private boolean paged;
  private int size;
  private int highest;

  @Nullable Term get(Term key) {
    if (!paged) {
      return slots[slot(key) + 1];
    }
    int index = key.id() >> PAGE_BITS;
    @Nullable Term[] page = index < pages.length ? pages[index] : null;
    return page == null ? null : page[key.id() & (PAGE - 1)];
  }

  void put(Term key, @Nullable Term value) {
    if (paged) {
      page(key.id() >> PAGE_BITS)[key.id() & (PAGE - 1)] = value;
      return;
    }
    int slot = slot(key);
    size += slots[slot] == null ? 1 : 0;
    highest = Math.max(highest, key.id());
    slots[slot] = key;
    slots[slot + 1] = value;
    if (4 * size > slots.length) {
      grow();
    }
  }

  private void grow() {
    @Nullable Term[] old = slots;
    paged = size > 2 * PAGE && highest >> PAGE_BITS < 8 * size;
    slots = new Term[paged ? 0 : 4 * old.length];
    size = 0;
    for (int i = 0; i < old.length; i += 2) {
      Term moved = old[i];
      if (moved != null) {
        put(moved, old[i + 1]);
      }
    }
  }

  private @Nullable Term[] page(int index) {
    if (index >= pages.length) {
      pages = Arrays.copyOf(pages, Math.max(highest >> PAGE_BITS, index + index / 4) + 1);
    }
    @Nullable Term[] page = pages[index];
    if (page == null) {
      page = new Term[PAGE];
      pages[index] = page;
    }
    return page;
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

package dev.invstream.domain.quantified;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** A growing set of structures, stored by bit so that a clause is evaluated on 64 at once. */
final class Structures {
  private final Layout layout;

  /** For each 64 structures and each bit of the layout, those that have it. */
  private final List<long[]> words = new ArrayList<>();

  private int size;

  /** Values of a clause's variables, and those of 64 structures in which it is false for them. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and made millions of times.
  record Witness(int word, long lanes, int[] values) {}

  Structures(Layout layout) {
    this.layout = layout;
  }

  int size() {
    return size;
  }

  void add(BitSet structure) {
    if (size % Long.SIZE == 0) {
      words.add(new long[layout.size()]);
    }
    long[] last = words.get(size / Long.SIZE);
    long mask = 1L << (size++ % Long.SIZE);
    structure.stream().forEach(bit -> last[bit] |= mask);
  }

  /** Those of the witness's structures in which the literal is true. */
  long where(Literal literal, Witness witness) {
    int ground = layout.ground(literal, witness.values());
    long lanes = words.get(witness.word())[ground >> 1];
    return witness.lanes() & ((ground & 1) == 0 ? lanes : ~lanes);
  }

  boolean holds(Clause clause) {
    return witnesses(clause, 0, 1, clause.sorts().size()).isEmpty();
  }

  /**
   * Up to so many witnesses among the structures from {@code first} on, and perhaps some before.
   * Their values are padded with zeros to the width.
   */
  List<Witness> witnesses(Clause clause, int first, int limit, int width) {
    List<Witness> found = new ArrayList<>();
    int[] values = new int[clause.sorts().size()];
    int[] ground = new int[clause.literals().size() + values.length + 1];
    do {
      int at = 0;
      for (Literal literal : clause.literals()) {
        ground[at++] = layout.ground(literal, values);
      }
      for (int i = 0; i < values.length; i++) {
        ground[at++] = 2 * layout.presence(clause.sorts().get(i), values[i]) + 1;
      }
      // The lanes of the last word that hold no structure have no first element.
      ground[at] = Layout.FALSE;
      for (int word = first / Long.SIZE; word < words.size(); word++) {
        long[] bits = words.get(word);
        long failing = -1;
        for (int i = 0; i < ground.length && failing != 0; i++) {
          failing &= (ground[i] & 1) == 0 ? ~bits[ground[i] >> 1] : bits[ground[i] >> 1];
        }
        if (failing != 0) {
          found.add(new Witness(word, failing, Arrays.copyOf(values, width)));
          if (found.size() == limit) {
            return found;
          }
        }
      }
    } while (layout.advance(clause.sorts(), values));
    return found;
  }
}

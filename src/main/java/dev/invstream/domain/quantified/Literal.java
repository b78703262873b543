package dev.invstream.domain.quantified;

import java.util.List;

/** A relation of the vocabulary, by its position, applied to the numbered variables of a clause. */
public record Literal(int relation, boolean positive, List<Integer> arguments) {
  private static final int EQUALITY = Integer.MAX_VALUE;

  /** Equalities are never negated, since a clause with {@code x != y} can do without y. */
  public static Literal equality(int left, int right) {
    return new Literal(EQUALITY, true, List.of(Math.min(left, right), Math.max(left, right)));
  }

  public boolean isEquality() {
    return relation == EQUALITY;
  }

  Literal renamed(int[] names) {
    Integer[] images = new Integer[arguments.size()];
    for (int i = 0; i < images.length; i++) {
      images[i] = names[arguments.get(i)];
    }
    return isEquality()
        ? equality(images[0], images[1])
        : new Literal(relation, positive, List.of(images));
  }
}

package dev.invstream.format.vmt;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Finds the annotation that an unknown one was probably meant to be. */
final class Spelling {
  private static final List<String> MEANINGFUL =
      List.of(
          ":next",
          ":init",
          ":trans",
          ":invar-property",
          ":live-property",
          ":ltl-property",
          ":ltlf-property",
          ":action",
          ":axiom",
          ":global",
          ":predicate");

  private Spelling() {}

  static Optional<String> nearest(String keyword) {
    String bare = letters(keyword);
    if (List.of("property", "invariant", "invariantproperty", "invarspec").contains(bare)) {
      return Optional.of(":invar-property");
    } else if (List.of("invar", "constraint", "assume", "assumption").contains(bare)) {
      return Optional.of(":invar");
    }
    return MEANINGFUL.stream()
        .filter(known -> isNear(bare, letters(known)))
        .min(Comparator.comparing(known -> distance(bare, letters(known))));
  }

  private static boolean isNear(String word, String known) {
    boolean extended = word.startsWith(known) && word.length() <= known.length() + 5;
    return extended
        || (word.length() < 2 * known.length()
            && distance(word, known) <= (known.length() > 6 ? 2 : 1));
  }

  private static String letters(String keyword) {
    return keyword.toLowerCase(Locale.ROOT).replaceAll("[^a-z]", "");
  }

  /** Edits between two words, a swap of neighbours counting as one. */
  private static int distance(String a, String b) {
    int[][] edits = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          edits[i][j] = i + j;
          continue;
        }
        int best =
            Math.min(
                edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1),
                1 + Math.min(edits[i - 1][j], edits[i][j - 1]));
        boolean swapped =
            i > 1
                && j > 1
                && a.charAt(i - 1) == b.charAt(j - 2)
                && a.charAt(i - 2) == b.charAt(j - 1);
        edits[i][j] = swapped ? Math.min(best, edits[i - 2][j - 2] + 1) : best;
      }
    }
    return edits[a.length()][b.length()];
  }
}

package dev.invstream.format;

import dev.invstream.term.Operators;
import java.util.HashMap;
import java.util.Map;

/**
 * Hands out names that SMT-LIB can spell, that are not its own, and that differ from each other.
 */
public final class Names {
  private final Map<String, Integer> taken = new HashMap<>();

  /** The wanted name, or the nearest free one. */
  public String claim(String wanted) {
    StringBuilder spelt = new StringBuilder(wanted);
    for (int i = 0; i < spelt.length(); i++) {
      if (spelt.charAt(i) == '|'
          || spelt.charAt(i) == '\\'
          || Character.isISOControl(spelt.charAt(i))) {
        spelt.setCharAt(i, '_');
      }
    }
    String base = spelt.toString();
    String name = base;
    while (Operators.isBuiltIn(name) || taken.putIfAbsent(name, 1) != null) {
      name = base + "_" + taken.merge(base, 1, Integer::sum);
    }
    return name;
  }
}

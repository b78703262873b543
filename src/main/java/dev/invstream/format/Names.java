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
    String base = wanted;
    for (int i = 0; i < base.length(); i++) {
      char c = base.charAt(i);
      if (c == '|' || c == '\\' || Character.isISOControl(c)) {
        base = base.replace(c, '_');
      }
    }
    String name = base;
    while (Operators.isBuiltIn(name) || taken.putIfAbsent(name, 1) != null) {
      name = base + "_" + taken.merge(base, 1, Integer::sum);
    }
    return name;
  }
}

package dev.invstream.format.smt;

import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/**
 * The symbols that a text may use without declaring them. Many texts can share one, so that reading
 * a formula does not cost as much as its model has symbols.
 *
 * @param sorts the symbols' sorts, which bring their declared sorts and datatypes along
 */
public record Vocabulary(Map<String, Term> symbols, Set<Sort> sorts) {
  public static Vocabulary of(Collection<Term> symbols) {
    Map<String, Term> byName = new HashMap<>();
    Set<Sort> sorts = new LinkedHashSet<>();
    for (Term symbol : symbols) {
      byName.put(symbol.name(), symbol);
      if (!symbol.sort().isScalar()) {
        sorts.add(symbol.sort());
      }
    }
    return new Vocabulary(byName, sorts);
  }
}

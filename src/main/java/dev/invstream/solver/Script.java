package dev.invstream.solver;

import dev.invstream.term.SmtText;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import dev.invstream.term.Walk;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Turns formulas into SMT-LIB commands, declaring each symbol before its first use in a scope. All
 * names are generated, because some parsers refuse the names that real models have.
 */
public final class Script {
  private final Set<Object> declared = new HashSet<>();
  private final Deque<List<Object>> scopes = new ArrayDeque<>(List.of(new ArrayList<>()));
  private final Map<Sort, String> sortNames = new HashMap<>();

  /** The term's text, once {@link #declarations} have been sent. */
  public String text(Term term) {
    return SmtText.of(term, variable -> "v" + variable.id(), this::sortName);
  }

  /** The commands that declare whatever in the terms is not yet declared. */
  public List<String> declarations(List<Term> roots) {
    List<String> commands = new ArrayList<>();
    for (Term term : Walk.subterms(roots)) {
      for (Sort.Uninterpreted sort : term.sort().uninterpreted()) {
        if (declare(sort)) {
          commands.add("(declare-sort " + sortName(sort) + " 0)");
        }
      }
      if (term.isVar() && declare(term)) {
        commands.add(SmtText.declaration(text(term), term.sort(), this::sortName));
      }
    }
    return commands;
  }

  public boolean knows(Term variable) {
    return declared.contains(variable);
  }

  public void push() {
    scopes.push(new ArrayList<>());
  }

  public void pop() {
    scopes.pop().forEach(declared::remove);
  }

  private boolean declare(Object symbol) {
    return declared.add(symbol) && scopes.element().add(symbol);
  }

  private String sortName(Sort.Uninterpreted sort) {
    return sortNames.computeIfAbsent(sort, unnamed -> "S" + sortNames.size());
  }
}

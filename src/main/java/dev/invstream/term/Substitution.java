package dev.invstream.term;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * Replaces variables, all at once, and remembers its results. As the factory folds constants, this
 * is also the evaluator: with literals for all variables the result is a literal, unless it depends
 * on a function, a quantifier, an equality of nested arrays or a division by zero.
 */
public final class Substitution implements UnaryOperator<Term> {
  private final Terms terms;
  private final UnaryOperator<Term> variables;
  private final Map<Term, Term> memo = new HashMap<>();

  /** Replaces each declared constant or function by its image, asked for once and on demand. */
  public Substitution(Terms terms, UnaryOperator<Term> variables) {
    this.terms = terms;
    this.variables = variables;
  }

  /** Replaces the keys, which may be any terms, by their values. */
  public Substitution(Terms terms, Map<Term, Term> replacements) {
    this(terms, UnaryOperator.identity());
    memo.putAll(replacements);
  }

  @Override
  public Term apply(Term root) {
    return Walk.fold(
        root,
        memo,
        (term, args) -> term.isVar() ? variables.apply(term) : terms.rebuild(term, args));
  }

  public List<Term> applyAll(Collection<Term> roots) {
    List<Term> results = new ArrayList<>(roots.size());
    for (Term root : roots) {
      results.add(apply(root));
    }
    return results;
  }
}

package dev.invstream.term;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Replaces variables, all at once, and remembers its results. As the factory folds constants, this
 * is also the evaluator: with literals for all variables the result is a literal, unless it depends
 * on a function, a quantifier, an equality of nested arrays or a division by zero. An operand that
 * can no longer matter is not visited.
 */
public final class Substitution implements UnaryOperator<Term> {
  private final Terms terms;
  private final UnaryOperator<Term> variables;
  private final TermTable memo = new TermTable();

  /** The terms being worked on, and how many operands of each are done. */
  private Term[] stack = new Term[16];

  private int[] done = new int[16];

  /**
   * Replaces each declared constant or function by its image, asked for once and on demand. The
   * function must not use this substitution.
   */
  public Substitution(Terms terms, UnaryOperator<Term> variables) {
    this.terms = terms;
    this.variables = variables;
  }

  /** Replaces the keys, which may be any terms, by their values. */
  public Substitution(Terms terms, Map<Term, Term> replacements) {
    this(terms, UnaryOperator.identity());
    replacements.forEach(memo::put);
  }

  @Override
  public Term apply(Term root) {
    Term result = memo.get(root);
    int top = 0;
    stack[0] = root;
    done[0] = 0;
    while (result == null) {
      Term term = stack[top];
      Term needed = advance(term, top);
      if (needed == null) {
        result = top-- == 0 ? memo.get(root) : null;
        continue;
      }
      if (++top == stack.length) {
        stack = Arrays.copyOf(stack, 2 * top);
        done = Arrays.copyOf(done, 2 * top);
      }
      stack[top] = needed;
      done[top] = 0;
    }
    return result;
  }

  /** The operand that the term waits for, or null once its own image is remembered. */
  private @Nullable Term advance(Term term, int top) {
    Term[] operands = term.operands;
    Op op = term.op();
    boolean junction = op == Op.AND || op == Op.OR;
    int last = operands.length - 1;
    // A shallow operand is cheap, and often decides a conjunction or disjunction by itself.
    boolean backward = junction && operands[0].height > operands[last].height;
    for (int i = done[top]; i <= last; i++) {
      Term operand = operands[backward ? last - i : i];
      Term image = memo.get(operand);
      if (image == null) {
        done[top] = i;
        return operand;
      } else if (op == Op.ITE && i == 0 && image.isConst()) {
        Term branch = operands[image.isTrue() ? 1 : 2];
        Term chosen = memo.get(branch);
        return chosen == null ? branch : finish(term, chosen);
      } else if (junction && image == terms.bool(op == Op.OR)) {
        return finish(term, image);
      } else if (op == Op.NOT && image.isConst()) {
        return finish(term, terms.bool(image == terms.bool(false)));
      }
    }
    return finish(term, op == Op.VAR ? variables.apply(term) : rebuilt(term));
  }

  private @Nullable Term finish(Term term, Term image) {
    memo.put(term, image);
    return null;
  }

  private Term rebuilt(Term term) {
    if (isNeutral(term)) {
      return terms.bool(term.op() == Op.AND);
    }
    Term[] images = term.operands;
    for (int i = 0; i < images.length; i++) {
      Term image = Objects.requireNonNull(memo.get(term.operands[i]));
      if (image != images[i]) {
        images = images == term.operands ? images.clone() : images;
        images[i] = image;
      }
    }
    return images == term.operands ? term : terms.rebuild(term, List.of(images));
  }

  /** Whether it is a conjunction of truths or a disjunction of falsehoods, as most gates are. */
  private boolean isNeutral(Term term) {
    boolean neutral = term.op() == Op.AND || term.op() == Op.OR;
    for (int i = 0; neutral && i < term.operands.length; i++) {
      neutral = memo.get(term.operands[i]) == terms.bool(term.op() == Op.AND);
    }
    return neutral;
  }

  public List<Term> applyAll(Collection<Term> roots) {
    List<Term> results = new ArrayList<>(roots.size());
    for (Term root : roots) {
      results.add(apply(root));
    }
    return results;
  }
}

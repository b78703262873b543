package dev.invstream.term.eval;

import dev.invstream.term.Op;
import dev.invstream.term.Rational;
import dev.invstream.term.Sort;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Decides formulas under one interpretation after another, in three-valued logic: what depends on a
 * symbol without a value, a division by zero or a quantifier over a large sort is unknown. Arrays
 * are compared cell by cell, and binders over Booleans and narrow words are enumerated. An operand
 * that can no longer matter is not visited. For one thread.
 */
public final class Evaluator {
  /** The most instances of a binder's body, those of the binders around it multiplied in. */
  private static final long MAX_INSTANCES = 1 << 16;

  /** A term, with its last value. */
  private static final class Node {
    final Term term;
    final Node[] operands;
    @Nullable Object value;
    long stamp;

    /** The operands' values so far. Nodes are shared, and a binder may overwrite theirs. */
    final @Nullable Object[] arguments;

    int done;

    Node(Term term, List<Node> operands) {
      this.term = term;
      this.operands = operands.toArray(new Node[0]);
      arguments = new Object[operands.size()];
      value = term.isConst() ? Values.of(term) : term.isVar() ? term : null;
    }
  }

  private final Terms terms;
  private final Values values;
  private final Map<Term, Node> nodes = new HashMap<>();
  private final Deque<Node> stack = new ArrayDeque<>();
  private Interpretation interpretation = symbol -> null;

  /** Values older than this are stale. */
  private long interpreted = 1;

  /** Values older than this are stale if they mention a bound variable. */
  private long rebound = 1;

  private long instances = 1;

  public Evaluator(Terms terms) {
    this.terms = terms;
    values = new Values(terms);
  }

  /** Forgets all values, and takes the next ones from here. */
  public void interpret(Interpretation next) {
    interpretation = next;
    interpreted = ++rebound;
  }

  /** Whether a closed formula holds; empty if that cannot be computed. */
  public Optional<Boolean> decide(Term formula) {
    return Optional.ofNullable((Boolean) evaluate(Walk.fold(formula, nodes, Node::new)));
  }

  /** The literal that a closed term equals; empty for an array, or if it cannot be computed. */
  public Optional<Term> scalar(Term term) {
    Object value = term.sort().isScalar() ? evaluate(Walk.fold(term, nodes, Node::new)) : null;
    return Optional.ofNullable(value).map(known -> values.literal(known, term.sort()));
  }

  /** The formula with each subformula that can be computed replaced by its value. */
  public Term residue(Term formula) {
    Map<Term, Term> decided = new HashMap<>();
    decide(formula);
    for (Term term : Walk.subterms(List.of(formula))) {
      Node node = Objects.requireNonNull(nodes.get(term));
      if (node.stamp >= interpreted && node.value instanceof Boolean truth && Walk.isClosed(term)) {
        decided.put(term, terms.bool(truth));
      }
    }
    return new Substitution(terms, decided).apply(formula);
  }

  private boolean isFresh(Node node) {
    return node.stamp >= (node.term.mentionsBound() ? rebound : interpreted)
        || node.term.isConst()
        || node.term.op() == Op.BOUND;
  }

  private @Nullable Object evaluate(Node root) {
    int floor = stack.size();
    for (Node needed = isFresh(root) ? null : root; needed != null || stack.size() > floor; ) {
      if (needed != null) {
        needed.done = 0;
        stack.push(needed);
      }
      needed = advance(stack.element());
    }
    return root.value;
  }

  /** The operand that the node waits for, or null once it has its value. */
  private @Nullable Node advance(Node node) {
    Term term = node.term;
    Op op = term.op();
    if (op.isBinder()) {
      return finish(node, bind(node, 0));
    } else if (op == Op.VAR) {
      boolean function = term.sort() instanceof Sort.Signature;
      return finish(node, function ? term : Values.of(interpretation.value(term)));
    }
    boolean junction = op == Op.AND || op == Op.OR || op == Op.IMPLIES;
    while (node.done < node.operands.length) {
      int i = node.done;
      Node operand = node.operands[i];
      if (!isFresh(operand)) {
        return operand;
      }
      node.arguments[node.done++] = operand.value;
      if (op == Op.ITE && node.arguments[0] instanceof Boolean condition) {
        if (i > 0) {
          return finish(node, operand.value);
        }
        node.done = condition ? 1 : 2;
      } else if (junction
          && operand.value instanceof Boolean truth
          && truth == (op == Op.OR || (op == Op.IMPLIES && i > 0))) {
        return finish(node, op != Op.AND);
      }
    }
    return finish(node, combine(node, junction));
  }

  @SuppressWarnings("NullAway") // The loop leaves no null among the arguments.
  private @Nullable Object combine(Node node, boolean junction) {
    for (Object argument : node.arguments) {
      if (argument == null) {
        return null;
      }
    }
    if (junction) {
      return node.term.op() == Op.AND;
    }
    return node.arguments.length == 0
        ? null
        : values.apply(node.term, Arrays.asList(node.arguments), interpretation);
  }

  private @Nullable Node finish(Node node, @Nullable Object value) {
    node.value = value;
    node.stamp = rebound;
    stack.pop();
    return null;
  }

  /** The binder's value, with its variables before {@code position} fixed. */
  private @Nullable Object bind(Node binder, int position) {
    Node variable = binder.operands[position];
    if (position == binder.operands.length - 1) {
      return evaluate(variable);
    }
    long count = Values.count(variable.term.sort());
    if (count > MAX_INSTANCES / instances) {
      return null;
    }
    Object outer = variable.value;
    instances *= count;
    Object result = enumerate(binder, position, count);
    instances /= count;
    variable.value = outer;
    rebound++;
    return result;
  }

  private @Nullable Object enumerate(Node binder, int position, long count) {
    Node variable = binder.operands[position];
    Op op = binder.term.op();
    ArrayValue table = null;
    boolean known = true;
    for (long i = 0; i < count; i++) {
      Object index =
          Objects.requireNonNull(Values.of(terms.constant(Rational.of(i), variable.term.sort())));
      variable.value = index;
      rebound++;
      Object body = bind(binder, position + 1);
      if (body == null) {
        known = false;
      } else if (op == Op.LAMBDA) {
        table = table == null ? new ArrayValue(body) : table.with(index, body);
      } else if (body.equals(op == Op.EXISTS)) {
        return body;
      }
    }
    return !known ? null : op == Op.LAMBDA ? table : (Object) (op == Op.FORALL);
  }
}

package dev.invstream.engine.sample;

import dev.invstream.term.Op;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A formula under values for some of its variables. A subterm is evaluated when it is asked for,
 * and again only after something below it has changed. All changes can be taken back.
 */
final class PartialValuation {
  private final Terms terms;
  private final Map<Term, Node> nodes = new HashMap<>();
  private final Node root;
  private final List<Node> trail = new ArrayList<>();
  private final List<Node> required = new ArrayList<>();
  private final Deque<Node> changed = new ArrayDeque<>();
  private UnaryOperator<Term> given = UnaryOperator.identity();
  private int epoch;
  private long work;

  /** A subterm. Nested conjunctions and disjunctions are one node. */
  static final class Node {
    final Term term;
    final List<Node> operands;
    private final List<Node> parents = new ArrayList<>(2);
    private int height;
    private int epoch;
    private boolean stale;
    private @Nullable Term value;
    private @Nullable Term wanted;

    private Node(Term term, List<Node> operands) {
      this.term = term;
      this.operands = operands;
    }

    Node operand(int index) {
      return operands.get(index);
    }
  }

  /** A moment to which {@link #undo} can return. */
  record Mark(int trail, int required) {}

  PartialValuation(Terms terms, Term formula) {
    this.terms = terms;
    root = compile(formula, 0);
  }

  /** What cannot be evaluated gets no operands, and so never has a value. */
  private Node compile(Term term, int depth) {
    Node known = nodes.get(term);
    if (known != null) {
      return known;
    }
    List<Node> operands = new ArrayList<>();
    int height = 0;
    if (depth < Tuning.DEFAULT.maxHeight() && !term.mentionsBound()) {
      Op op = term.op();
      for (Term operand :
          op == Op.AND ? Walk.conjuncts(term) : op == Op.OR ? Walk.disjuncts(term) : term.args()) {
        Node below = compile(operand, depth + 1);
        operands.add(below);
        height = Math.max(height, below.height + 1);
      }
    }
    Node node = new Node(term, height > Tuning.DEFAULT.maxHeight() ? List.of() : operands);
    node.height = height;
    node.operands.forEach(operand -> operand.parents.add(node));
    nodes.put(term, node);
    work += 4L * (1 + operands.size());
    return node;
  }

  /** Forgets all. {@code values} maps a variable to its value, or to itself if it is open. */
  Node reset(UnaryOperator<Term> values) {
    given = values;
    epoch++;
    trail.clear();
    required.clear();
    changed.clear();
    return root;
  }

  Optional<Node> node(Term term) {
    return Optional.ofNullable(nodes.get(term));
  }

  /** The operations so far. */
  long work() {
    return work;
  }

  /** The formulas that are required to have a value, in the order in which they came. */
  List<Node> required() {
    return required;
  }

  /** The next required formula that is new, or below which something has changed. */
  @Nullable Node pollChanged() {
    return changed.poll();
  }

  @Nullable Term wanted(Node node) {
    return node.wanted;
  }

  /** The value that follows from the operands, or else the one that is required. */
  @Nullable Term value(Node node) {
    Term computed = computed(node);
    return computed != null ? computed : node.wanted;
  }

  /** The value that follows from the operands. */
  @Nullable Term computed(Node node) {
    work++;
    if (node.epoch != epoch) {
      node.epoch = epoch;
      node.stale = true;
      node.value = null;
      node.wanted = null;
    }
    if (node.stale) {
      node.stale = false;
      node.value = evaluate(node);
      if (node.value != null) {
        trail.add(node);
      }
    }
    return node.value;
  }

  /** Gives a variable a value, or requires one of a formula. False if it has another. */
  boolean assign(Node node, Term value) {
    Term known = value(node);
    if (known != null) {
      return known == value;
    }
    if (node.term.isVar()) {
      node.value = value;
      trail.add(node);
    } else {
      node.wanted = value;
      required.add(node);
      changed.add(node);
    }
    invalidateParents(node);
    return true;
  }

  /** The required formula has its value for good, since all that this takes is required too. */
  void discharge(Node node) {
    node.value = node.wanted;
    node.stale = false;
    trail.add(node);
  }

  Mark mark() {
    return new Mark(trail.size(), required.size());
  }

  void undo(Mark mark) {
    while (required.size() > mark.required()) {
      Node node = required.remove(required.size() - 1);
      node.wanted = null;
      invalidateParents(node);
    }
    while (trail.size() > mark.trail()) {
      Node node = trail.remove(trail.size() - 1);
      node.value = null;
      invalidate(node);
    }
  }

  private void invalidateParents(Node node) {
    for (int i = 0; i < node.parents.size(); i++) {
      Node parent = node.parents.get(i);
      if (parent.epoch == epoch && !parent.stale && parent.value == null) {
        invalidate(parent);
      }
    }
  }

  private void invalidate(Node node) {
    work++;
    node.stale = true;
    if (node.wanted != null) {
      changed.add(node);
    }
    invalidateParents(node);
  }

  private @Nullable Term evaluate(Node node) {
    Term term = node.term;
    if (node.operands.isEmpty()) {
      Term value = term.isVar() ? given.apply(term) : term;
      return value != term || term.isConst() ? value : null;
    }
    return switch (term.op()) {
      case AND, OR -> junction(node, terms.bool(term.op() == Op.OR));
      case NOT -> opposite(value(node.operand(0)));
      case IMPLIES -> {
        Term premise = value(node.operand(0));
        Term conclusion = premise == terms.bool(false) ? terms.bool(true) : value(node.operand(1));
        yield premise != null || conclusion == terms.bool(true) ? conclusion : null;
      }
      case ITE -> {
        Term condition = value(node.operand(0));
        yield condition == null ? null : value(node.operand(condition == terms.bool(true) ? 1 : 2));
      }
      default -> operation(node);
    };
  }

  private @Nullable Term opposite(@Nullable Term value) {
    return value == null ? null : terms.bool(value == terms.bool(false));
  }

  private @Nullable Term junction(Node node, Term absorbing) {
    boolean open = false;
    for (int i = 0; i < node.operands.size(); i++) {
      Term value = value(node.operand(i));
      if (value == absorbing) {
        return absorbing;
      }
      open |= value == null;
    }
    return open ? null : opposite(absorbing);
  }

  private @Nullable Term operation(Node node) {
    List<Term> values = new ArrayList<>(node.operands.size());
    for (int i = 0; i < node.operands.size(); i++) {
      values.add(value(node.operand(i)));
    }
    if (values.contains(null)) {
      return null;
    }
    Op op = node.term.op();
    if (op == Op.EQ && values.get(0).isConst()) {
      return terms.bool(values.get(0) == values.get(1));
    } else if (op == Op.LE || op == Op.LT) {
      int order = values.get(0).value().compareTo(values.get(1).value());
      return terms.bool(op == Op.LE ? order <= 0 : order < 0);
    }
    work += 8;
    Term result = terms.rebuild(node.term, values);
    return result.isConst() || op == Op.STORE || op == Op.CONST_ARRAY ? result : null;
  }
}

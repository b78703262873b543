package dev.invstream.engine.sample;

import dev.invstream.term.Op;
import dev.invstream.term.Rational;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Looks for a random model of a formula, without learning and with hardly any backtracking. That is
 * enough for one step of a system from a known state, where nearly all values follow from a few
 * free choices, whether the relation is written as functions, as cases or as clauses.
 */
final class RandomSolver {
  private final Terms terms;
  private final PartialValuation valuation;
  private final Guesses guesses;
  private final List<PartialValuation.Node> inputs;
  private boolean inputsFirst;
  private PartialValuation.@Nullable Node conflict;

  RandomSolver(Terms terms, Term formula, List<Term> inputs, Guesses guesses) {
    this.terms = terms;
    this.guesses = guesses;
    valuation = new PartialValuation(terms, formula);
    this.inputs = inputs.stream().flatMap(input -> valuation.node(input).stream()).toList();
  }

  long work() {
    return valuation.work();
  }

  /** Whether a model was found. {@code given} maps a variable to its value, or to itself. */
  boolean solve(UnaryOperator<Term> given) {
    for (int attempt = 0; attempt < Tuning.DEFAULT.attempts(); attempt++) {
      if (!require(valuation.reset(given), true) || !propagate()) {
        return false;
      } else if (complete()) {
        return true;
      }
      // Programs do best when a branch is chosen first, and data flow when the inputs are.
      inputsFirst = !inputsFirst;
    }
    return false;
  }

  /** The variable's value in the model; a guess if it is free there. */
  Term value(Term variable) {
    return valuation.node(variable).map(valuation::value).orElseGet(() -> guesses.value(variable));
  }

  private boolean complete() {
    for (PartialValuation.Node input : inputsFirst ? inputs : List.<PartialValuation.Node>of()) {
      if (valuation.value(input) == null && !decide(input)) {
        return false;
      }
    }
    // Numbers are guessed last, when all conditions on them are known.
    return decideAll(true) && decideAll(false);
  }

  private boolean decideAll(boolean conditionsOnly) {
    List<PartialValuation.Node> required = valuation.required();
    for (int i = 0; i < required.size(); i++) {
      while (valuation.computed(required.get(i)) == null) {
        PartialValuation.Node open = choice(required.get(i), conditionsOnly);
        if (open == null && conditionsOnly) {
          break;
        } else if (open == null || !decide(open)) {
          return false;
        }
      }
    }
    return true;
  }

  /** An open formula below the node or, if there is none and that is allowed, an open variable. */
  private PartialValuation.@Nullable Node choice(
      PartialValuation.Node node, boolean conditionsOnly) {
    List<PartialValuation.Node> open = open(node);
    if (open.isEmpty()) {
      return null;
    }
    // A variable that is equated with a term gets its value from there.
    PartialValuation.Node below =
        node.term.op() == Op.EQ && open.get(0).term.isVar()
            ? open.get(open.size() - 1)
            : open.get(guesses.branch(node.term, open.size()));
    if (below.term.sort().isBool()) {
      return below;
    } else if (below.term.isVar()) {
      return conditionsOnly ? null : below;
    }
    return choice(below, conditionsOnly);
  }

  /** The operands that matter and have no value. */
  private List<PartialValuation.Node> open(PartialValuation.Node node) {
    if (node.term.op() == Op.ITE && !node.operands.isEmpty()) {
      Term condition = valuation.value(node.operand(0));
      return List.of(node.operand(condition == null ? 0 : condition.isTrue() ? 1 : 2));
    }
    List<PartialValuation.Node> open = new ArrayList<>(2);
    for (PartialValuation.Node operand : node.operands) {
      if (valuation.value(operand) == null) {
        open.add(operand);
      }
    }
    return open;
  }

  private boolean decide(PartialValuation.Node node) {
    PartialValuation.Mark mark = valuation.mark();
    if (node.term.sort().isBool()) {
      // A case of a disjunction is there to be taken.
      boolean value = node.term.op() == Op.AND || guesses.branch(node.term, 2) == 0;
      if (require(node, value) && propagate()) {
        return true;
      }
      valuation.undo(mark);
      return require(node, !value) && propagate();
    }
    conflict = null;
    for (int retry = 0; retry < Tuning.DEFAULT.retries(); retry++) {
      if ((approach(conflict) || valuation.assign(node, guesses.value(node.term))) && propagate()) {
        return true;
      }
      valuation.undo(mark);
    }
    return false;
  }

  /** Puts the open side of a comparison that a guess has broken close to its other side. */
  private boolean approach(PartialValuation.@Nullable Node comparison) {
    if (comparison == null
        || comparison.operands.size() != 2
        || comparison.operand(0).term.sort().isBool()) {
      return false;
    }
    for (int side = 0; side < 2; side++) {
      Term known = valuation.value(comparison.operand(side));
      if (known != null
          && known.isConst()
          && valuation.value(comparison.operand(1 - side)) == null) {
        return invert(comparison.operand(1 - side), guesses.near(known));
      }
    }
    return false;
  }

  private boolean require(PartialValuation.Node formula, boolean value) {
    return valuation.assign(formula, terms.bool(value));
  }

  private boolean propagate() {
    for (PartialValuation.Node node; (node = valuation.pollChanged()) != null; ) {
      Term wanted = valuation.wanted(node);
      Term computed = wanted == null ? null : valuation.computed(node);
      if (computed != null ? computed != wanted : wanted != null && !force(node, wanted.isTrue())) {
        conflict = node;
        return false;
      }
    }
    return true;
  }

  /** Draws what follows for the operands from the formula having the value. */
  private boolean force(PartialValuation.Node node, boolean value) {
    List<PartialValuation.Node> open = open(node);
    Op op = node.term.op();
    if (open.isEmpty()) {
      return false;
    } else if (op == (value ? Op.AND : Op.OR)) {
      valuation.discharge(node);
      return open.stream().allMatch(operand -> require(operand, value));
    } else if (op == Op.IMPLIES && !value) {
      return require(node.operand(0), true) && require(node.operand(1), false);
    } else if (open.size() > 1) {
      return true;
    }
    PartialValuation.Node last = open.get(0);
    boolean first = last == node.operand(0);
    return switch (op) {
      case NOT -> require(last, !value);
      case AND, OR -> require(last, value);
      case IMPLIES -> require(last, !first);
      case ITE -> first || require(last, value);
      case EQ -> {
        Term other = Objects.requireNonNull(valuation.value(node.operand(first ? 1 : 0)));
        if (other.sort().isBool()) {
          yield require(last, other.isTrue() == value);
        } else if (value) {
          invert(last, other);
        }
        yield true;
      }
      default -> true;
    };
  }

  /** Gives the term the value, if it is linear in its only open variable; false otherwise. */
  private boolean invert(PartialValuation.Node node, Term value) {
    if (node.term.isVar()) {
      return valuation.assign(node, value);
    }
    List<PartialValuation.Node> open = open(node);
    Op op = node.term.op();
    if (open.size() != 1 || open.get(0).term.sort().isBool()) {
      return false;
    } else if (op == Op.ITE) {
      return invert(open.get(0), value);
    } else if (op != Op.ADD && op != Op.BVADD && op != Op.MUL && op != Op.TO_REAL) {
      return false;
    }
    Rational rest = value.value();
    for (PartialValuation.Node operand : node.operands) {
      Term known = valuation.value(operand);
      if (known != null && op == Op.MUL && known.value().signum() == 0) {
        return false;
      } else if (known != null) {
        rest = op == Op.MUL ? rest.divide(known.value()) : rest.subtract(known.value());
      }
    }
    Sort sort = open.get(0).term.sort();
    return (sort.isReal() || rest.isInteger()) && invert(open.get(0), terms.constant(rest, sort));
  }
}

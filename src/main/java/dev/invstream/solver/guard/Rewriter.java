package dev.invstream.solver.guard;

import dev.invstream.term.Op;
import dev.invstream.term.Rational;
import dev.invstream.term.Sort;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import dev.invstream.term.roots.Algebraic;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Says with other means what solvers get wrong or do not read. New symbols come with definitions,
 * which constrain nothing else and so may stay in force for ever.
 *
 * <p>Z3 takes a declared index sort for infinite, so a constant array over one is defined by a
 * quantifier. Over a small index sort it finds stores into different constant arrays equal, so only
 * the first of each sort stays as it is, which is all that most memories need. An irrational number
 * becomes a variable that its polynomial and an interval pin down.
 */
public final class Rewriter {
  private static final int INFINITE = Integer.MAX_VALUE;

  private final Terms terms;
  private final Map<Term, Term> images = new HashMap<>();
  private final Consumer<Term> definitions;
  private final Map<Term, Term> roots = new HashMap<>();

  /** The constant arrays that stay as they are. */
  private final Map<Sort, Set<Term>> kept = new HashMap<>();

  private final Map<Sort.Array, Long> stores = new HashMap<>();

  /** For each sort, the function from an element to the array that holds it everywhere. */
  private final Map<Sort, Term> fills = new HashMap<>();

  private final Set<Term> definedFills = new HashSet<>();

  Rewriter(Terms terms, Consumer<Term> definitions) {
    this.terms = terms;
    this.definitions = definitions;
  }

  /** Whether a solver may be given these formulas as they are. */
  public static boolean areHarmless(Terms terms, List<Term> formulas) {
    Rewriter rewriter = new Rewriter(terms, unused -> {});
    return formulas.stream().allMatch(formula -> rewriter.rewrite(formula) == formula)
        && !rewriter.mayCoverALargeIndex();
  }

  Term rewrite(Term formula) {
    if (!isDelicate(formula)) {
      return formula;
    }
    Deque<Term> stack = new ArrayDeque<>(List.of(formula));
    while (!stack.isEmpty()) {
      Term term = stack.element();
      int waiting = stack.size();
      term.args().stream()
          .filter(arg -> isDelicate(arg) && !images.containsKey(arg))
          .forEach(stack::push);
      if (stack.size() == waiting && !images.containsKey(stack.pop())) {
        images.put(term, image(term, term.args().stream().map(this::known).toList()));
      }
    }
    Term image = known(formula);
    if (definedFills.size() < fills.size()) {
      Walk.variables(image).stream().filter(fills::containsValue).forEach(this::defineFill);
    }
    return image;
  }

  /** The term with variables for the irrational numbers that formulas have mentioned. */
  Term withoutRoots(Term term) {
    return term.mentions(Op.ROOT) ? new Substitution(terms, roots).apply(term) : term;
  }

  /** Z3 takes a large index sort for infinite too, which shows once stores can fill all of it. */
  boolean mayCoverALargeIndex() {
    for (Map.Entry<Sort.Array, Long> count : stores.entrySet()) {
      if (kept.getOrDefault(count.getKey(), Set.of()).size() > 1
          && count.getValue() >> Math.min(bits(count.getKey().index()), Long.SIZE - 1) > 0) {
        return true;
      }
    }
    return false;
  }

  private static boolean isDelicate(Term term) {
    return term.mentions(Op.CONST_ARRAY) || term.mentions(Op.STORE) || term.mentions(Op.ROOT);
  }

  private Term known(Term term) {
    return images.getOrDefault(term, term);
  }

  private Term image(Term term, List<Term> args) {
    if (term.op() == Op.ROOT) {
      return pinned(term);
    } else if (term.op() == Op.CONST_ARRAY) {
      return constant((Sort.Array) term.sort(), args.get(0));
    } else if (term.op() == Op.STORE) {
      stores.merge((Sort.Array) term.sort(), 1L, Long::sum);
    } else if (term.op() == Op.SELECT && restsOnFill(args.get(0))) {
      return read(args.get(0), args.get(1), new HashMap<>());
    } else if (term.op() == Op.EQ) {
      return equal(args.get(0), args.get(1));
    }
    return terms.rebuild(term, args);
  }

  /** The width of an index sort; 0 if its size is open or it is a finite sort of arrays. */
  private static int bits(Sort index) {
    if (index instanceof Sort.BitVec word) {
      return word.width();
    }
    return index.isBool() ? 1 : index.isFinite() || !index.uninterpreted().isEmpty() ? 0 : INFINITE;
  }

  private Term constant(Sort.Array sort, Term element) {
    int bits = bits(sort.index());
    Set<Term> others = kept.computeIfAbsent(sort, first -> new HashSet<>());
    if (bits > Tuning.DEFAULT.smallBits() || (bits > 0 && others.isEmpty() && element.isConst())) {
      others.add(element);
      return terms.constArray(sort, element);
    } else if (bits > 0 && bits <= Tuning.DEFAULT.enumeratedBits()) {
      Term array = terms.fresh("overwritten", sort);
      for (int i = 0; i < 1 << bits; i++) {
        array = terms.apply(Op.STORE, array, terms.constant(Rational.of(i), sort.index()), element);
      }
      return array;
    } else if (element.mentionsBound()) {
      Sort signature = new Sort.Signature(List.of(sort.element()), sort);
      return terms.call(
          fills.computeIfAbsent(sort, first -> terms.fresh("fill", signature)), List.of(element));
    }
    Term array = terms.fresh("constant", sort);
    Term index = terms.bound("i", sort.index());
    definitions.accept(
        terms.apply(Op.FORALL, index, terms.eq(terms.apply(Op.SELECT, array, index), element)));
    return array;
  }

  private void defineFill(Term fill) {
    if (definedFills.add(fill)) {
      Sort.Array sort = (Sort.Array) ((Sort.Signature) fill.sort()).result();
      Term element = terms.bound("e", sort.element());
      Term index = terms.bound("i", sort.index());
      Term cell = terms.apply(Op.SELECT, terms.call(fill, List.of(element)), index);
      definitions.accept(terms.apply(Op.FORALL, element, index, terms.eq(cell, element)));
    }
  }

  /** Solvers seldom find a model for a fill, so it is avoided where its cells can be named. */
  private boolean restsOnFill(Term array) {
    return array.sort() instanceof Sort.Array
        && array.mentionsBound()
        && fills.containsKey(array.sort())
        && Walk.variables(array).contains(fills.get(array.sort()));
  }

  private Term equal(Term left, Term right) {
    if (!restsOnFill(left) && !restsOnFill(right)) {
      return terms.eq(left, right);
    }
    Term index = terms.bound("i", ((Sort.Array) left.sort()).index());
    Map<Term, Term> cells = new HashMap<>();
    return terms.apply(
        Op.FORALL, index, equal(read(left, index, cells), read(right, index, cells)));
  }

  private Term read(Term array, Term index, Map<Term, Term> cells) {
    Term cell = cells.get(array);
    if (cell == null) {
      cell =
          switch (array.op()) {
            case STORE ->
                terms.ite(
                    terms.eq(array.arg(1), index), array.arg(2), read(array.arg(0), index, cells));
            case ITE ->
                terms.ite(
                    array.arg(0),
                    read(array.arg(1), index, cells),
                    read(array.arg(2), index, cells));
            default ->
                array.op() == Op.APPLY && fills.containsValue(array.arg(0))
                    ? array.arg(1)
                    : terms.apply(Op.SELECT, array, index);
          };
      cells.put(array, cell);
    }
    return cell;
  }

  private Term pinned(Term root) {
    Algebraic number = root.algebraic();
    Term variable = terms.fresh("root", Sort.REAL);
    Term value = real(Rational.ZERO);
    for (int i = number.coefficients().size() - 1; i >= 0; i--) {
      value =
          terms.apply(
              Op.ADD, terms.apply(Op.MUL, value, variable), real(number.coefficients().get(i)));
    }
    definitions.accept(
        terms.and(
            terms.eq(value, real(Rational.ZERO)),
            terms.lt(real(number.low()), variable),
            terms.le(variable, real(number.high()))));
    roots.put(root, variable);
    return variable;
  }

  private Term real(Rational value) {
    return terms.constant(value, Sort.REAL);
  }
}

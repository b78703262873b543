package dev.invstream.system.encoding;

import dev.invstream.term.Op;
import dev.invstream.term.Sort;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * From a term with datatypes to the terms that stand for it. Each position that it yields is in
 * range: a variable's by the system's constraint, and a cell's or a function's because any other
 * number is read as the last position.
 */
final class Lowering {
  /** A quantifier over an enumeration is spelt out if that takes at most so many terms. */
  private static final int MAX_EXPANSION = 100_000;

  private final Layout layout;
  private final Terms terms;
  private final Set<Term> assumed;
  private final Map<Term, List<Term>> memo = new HashMap<>();

  /**
   * Two arrays of positions can differ and yet be read alike, so they are compared by what is read
   * from them. That takes a quantifier, which the equations in {@code assumed} do without: they are
   * only ever assumed, so making them stronger loses no run that keeps all cells in range.
   */
  Lowering(Layout layout, Set<Term> assumed) {
    this.layout = layout;
    this.terms = layout.terms();
    this.assumed = assumed;
  }

  List<Term> all(Term term) {
    return Walk.fold(term, memo, this::lower);
  }

  /** For a term whose own sort has no datatype. */
  Term one(Term term) {
    return all(term).get(0);
  }

  private List<Term> lower(Term term, List<List<Term>> args) {
    Sort sort = term.sort();
    return switch (term.op()) {
      case VAR -> layout.variables(term);
      case BOUND ->
          sort.hasDatatype()
              ? layout.slots(sort).stream().map(slot -> terms.bound("x", slot.sort())).toList()
              : List.of(term);
      case CONST ->
          List.of(
              sort instanceof Sort.Enumeration members
                  ? layout.code(members, term.value().numerator().intValue())
                  : term);
      case APPLY -> call(term, args);
      case ITE ->
          each(
              args.get(1),
              i -> terms.ite(args.get(0).get(0), args.get(1).get(i), args.get(2).get(i)));
      case EQ -> List.of(equation(term, args.get(0), args.get(1)));
      case SELECT -> read((Sort.Array) term.arg(0).sort(), args.get(0), args.get(1).get(0));
      case STORE -> write((Sort.Array) sort, args.get(0), args.get(1).get(0), args.get(2));
      case CONST_ARRAY, LAMBDA -> array((Sort.Array) sort, args);
      case FORALL, EXISTS -> List.of(quantifier(term, args));
      default -> List.of(terms.rebuild(term, flat(args)));
    };
  }

  private List<Term> call(Term term, List<List<Term>> args) {
    List<Term> operands = flat(args.subList(1, args.size()));
    int field = Layout.selected(term.arg(0));
    if (Layout.isConstructor(term.arg(0))) {
      return operands;
    } else if (field >= 0) {
      int from =
          (int) term.arg(1).sort().parts().stream().limit(field).mapToLong(Layout::width).sum();
      return operands.subList(from, from + (int) Layout.width(term.sort()));
    }
    return clamped(term.sort(), each(args.get(0), i -> terms.call(args.get(0).get(i), operands)));
  }

  private List<Term> clamped(Sort sort, List<Term> values) {
    List<Layout.Slot> slots = layout.slots(sort);
    return each(values, i -> clamped(slots.get(i).members(), values.get(i)));
  }

  private Term clamped(Sort.@Nullable Enumeration members, Term value) {
    return members == null || !value.sort().isScalar()
        ? value
        : terms.ite(
            layout.inRange(members, value), value, layout.code(members, Layout.size(members) - 1));
  }

  private Term equation(Term term, List<Term> left, List<Term> right) {
    List<Layout.Slot> slots = layout.slots(term.arg(0).sort());
    return terms.and(
        each(
            left,
            i -> {
              Sort.Enumeration members = slots.get(i).members();
              return members == null || assumed.contains(term) || left.get(i).sort().isScalar()
                  ? terms.eq(left.get(i), right.get(i))
                  : readAlike(members, left.get(i), right.get(i));
            }));
  }

  private Term readAlike(Sort.Enumeration members, Term left, Term right) {
    if (!(left.sort() instanceof Sort.Array array)) {
      return terms.eq(clamped(members, left), clamped(members, right));
    }
    Term index = terms.bound("i", array.index());
    return terms.apply(
        Op.FORALL,
        index,
        readAlike(members, Lifting.cell(terms, left, index), Lifting.cell(terms, right, index)));
  }

  private List<Term> read(Sort.Array sort, List<Term> array, Term index) {
    if (!(sort.index() instanceof Sort.Enumeration members)) {
      return clamped(sort.element(), each(array, i -> terms.apply(Op.SELECT, array.get(i), index)));
    }
    int width = array.size() / Layout.size(members);
    return each(
        array.subList(0, width),
        i ->
            layout.choose(
                members,
                at -> terms.eq(index, layout.code(members, at)),
                at -> array.get(at * width + i)));
  }

  private List<Term> write(Sort.Array sort, List<Term> array, Term index, List<Term> value) {
    return each(
        array,
        i ->
            sort.index() instanceof Sort.Enumeration members
                ? terms.ite(
                    terms.eq(index, layout.code(members, i / value.size())),
                    value.get(i % value.size()),
                    array.get(i))
                : terms.apply(Op.STORE, array.get(i), index, value.get(i)));
  }

  /** A constant array, or a lambda if there is a variable before the cell. */
  private List<Term> array(Sort.Array sort, List<List<Term>> args) {
    List<Term> cell = args.get(args.size() - 1);
    Term index = args.size() > 1 ? args.get(0).get(0) : null;
    if (!(sort.index() instanceof Sort.Enumeration members)) {
      return each(
          cell,
          i ->
              index == null
                  ? terms.constArray(new Sort.Array(sort.index(), cell.get(i).sort()), cell.get(i))
                  : terms.apply(Op.LAMBDA, index, cell.get(i)));
    }
    List<Term> cells = new ArrayList<>();
    for (int at = 0; at < Layout.size(members); at++) {
      cells.addAll(
          index == null
              ? cell
              : new Substitution(terms, Map.of(index, layout.code(members, at))).applyAll(cell));
    }
    return cells;
  }

  private Term quantifier(Term term, List<List<Term>> args) {
    boolean universal = term.op() == Op.FORALL;
    Term body = args.get(args.size() - 1).get(0);
    List<Term> operands = new ArrayList<>();
    for (int v = 0; v < args.size() - 1; v++) {
      List<Layout.Slot> slots = layout.slots(term.arg(v).sort());
      for (int i = 0; i < slots.size(); i++) {
        Term variable = args.get(v).get(i);
        Sort.Enumeration members = slots.get(i).members();
        if (members == null || !variable.sort().isScalar()) {
          operands.add(variable);
        } else if ((long) Walk.subterms(List.of(body)).size() * Layout.size(members)
            <= MAX_EXPANSION) {
          body = terms.apply(universal ? Op.AND : Op.OR, instances(body, variable, members));
        } else {
          Term range = layout.inRange(members, variable);
          body = universal ? terms.implies(range, body) : terms.and(range, body);
          operands.add(variable);
        }
      }
    }
    operands.add(body);
    return operands.size() == 1 ? body : terms.apply(term.op(), operands);
  }

  private List<Term> instances(Term body, Term variable, Sort.Enumeration members) {
    return IntStream.range(0, Layout.size(members))
        .mapToObj(
            at -> new Substitution(terms, Map.of(variable, layout.code(members, at))).apply(body))
        .toList();
  }

  private static List<Term> each(List<Term> like, IntFunction<Term> at) {
    return IntStream.range(0, like.size()).mapToObj(at).toList();
  }

  private static List<Term> flat(List<List<Term>> args) {
    return args.stream().flatMap(List::stream).toList();
  }
}

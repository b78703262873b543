package dev.invstream.system.encoding;

import dev.invstream.term.Op;
import dev.invstream.term.Sort;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/** From terms over an encoding back to terms over the symbols that the model declares. */
final class Lifting {
  /** An atom about positions is split by constructor if that takes at most so many terms. */
  private static final int MAX_SPLIT = 200_000;

  private final Layout layout;
  private final Terms terms;
  private final Map<Term, Origin> origins;
  private final Map<Term, Term> memo = new HashMap<>();
  private final Map<Term, List<Term>> slotsOf = new HashMap<>();

  /** For the term that computes a position, the member whose position it is. */
  private final Map<Term, Term> memberAt = new HashMap<>();

  /** An encoded variable is one slot of a declared symbol. */
  record Origin(Term symbol, int slot) {}

  Lifting(Layout layout, Map<Term, Origin> origins) {
    this.layout = layout;
    this.terms = layout.terms();
    this.origins = origins;
  }

  Term of(Term encoded) {
    return Walk.fold(encoded, memo, this::lift);
  }

  private Term lift(Term term, List<Term> args) {
    Origin origin = origins.get(term.op() == Op.APPLY ? term.arg(0) : term);
    if (origin != null && !(term.sort() instanceof Sort.Signature)) {
      Term whole = origin.symbol();
      if (whole.sort() instanceof Sort.Signature function) {
        whole = terms.call(whole, assemble(function.parameters(), args.subList(1, args.size())));
      }
      return slots(whole).get(origin.slot());
    } else if (args.equals(term.args())) {
      return term;
    } else if (term.op() == Op.SELECT) {
      return cell(terms, args.get(0), args.get(1));
    } else if (term.op() == Op.EQ) {
      return equation(args.get(0), args.get(1));
    } else if ((term.op() == Op.STORE || term.op() == Op.ITE)
        && args.stream().anyMatch(arg -> arg.op() == Op.LAMBDA)) {
      return cellwise(term, args);
    }
    Term lifted = terms.rebuild(term, args);
    if (lifted.op() == Op.AND || lifted.op() == Op.OR) {
      return merged(lifted);
    }
    return lifted.sort().isBool() && !term.arg(0).sort().isBool() ? split(lifted) : lifted;
  }

  /** A cell of an array, which may be a lambda. */
  static Term cell(Terms terms, Term array, Term index) {
    return array.op() == Op.LAMBDA
        ? new Substitution(terms, Map.of(array.arg(0), index)).apply(array.arg(1))
        : terms.apply(Op.SELECT, array, index);
  }

  /** Keeps lambdas outermost, where reads and equations remove them, as few solvers take any. */
  private Term cellwise(Term term, List<Term> args) {
    Term index = terms.bound("i", ((Sort.Array) term.sort()).index());
    return terms.apply(
        Op.LAMBDA,
        index,
        term.op() == Op.STORE
            ? terms.ite(terms.eq(index, args.get(1)), args.get(2), cell(terms, args.get(0), index))
            : terms.ite(
                args.get(0), cell(terms, args.get(1), index), cell(terms, args.get(2), index)));
  }

  private Term equation(Term left, Term right) {
    if (left.op() == Op.LAMBDA || right.op() == Op.LAMBDA) {
      Term index = terms.bound("i", ((Sort.Array) left.sort()).index());
      return terms.apply(
          Op.FORALL, index, equation(cell(terms, left, index), cell(terms, right, index)));
    }
    Term first = memberAt.get(left);
    Term second = memberAt.get(right);
    if (first != null && second != null && first.sort().equals(second.sort())) {
      return terms.eq(first, second);
    }
    return left.sort().isBool() ? terms.eq(left, right) : split(terms.eq(left, right));
  }

  /** The same atom, as cases over the constructors of the members whose positions it compares. */
  private Term split(Term atom) {
    List<Term> parts = Walk.subterms(List.of(atom));
    List<Term> subjects = parts.stream().filter(Lifting::isSubject).toList();
    double cost = parts.size();
    for (Term subject : subjects) {
      cost *= Layout.size((Sort.Enumeration) subject.sort());
    }
    if (subjects.isEmpty()
        || cost > MAX_SPLIT
        || parts.stream().anyMatch(part -> part.op().isBinder())) {
      return atom;
    }
    // The youngest is inside no other, so the rest stay as they are.
    Term subject = subjects.get(subjects.size() - 1);
    Sort.Enumeration members = (Sort.Enumeration) subject.sort();
    Map<Term, List<Term>> cases = new LinkedHashMap<>();
    for (int at = 0; at < Layout.size(members); at++) {
      Term member = terms.member(members, at);
      Term rest = new Substitution(terms, Map.of(subject, member)).apply(atom);
      cases.computeIfAbsent(split(rest), unseen -> new ArrayList<>()).add(member);
    }
    List<Term> holding = cases.get(terms.bool(true));
    if (holding != null && cases.size() == 2 && cases.containsKey(terms.bool(false))) {
      return isAmong(subject, members, holding);
    }
    List<Term> clauses = new ArrayList<>();
    cases.forEach(
        (rest, chosen) -> clauses.add(terms.implies(isAmong(subject, members, chosen), rest)));
    return terms.and(clauses);
  }

  /** A conjunction or disjunction, with its tests of each member merged into one. */
  private Term merged(Term junction) {

    Map<Term, List<Term>> bySubject = new LinkedHashMap<>();
    for (Term operand : junction.args()) {
      Term atom = operand.op() == Op.NOT ? operand.arg(0) : operand;
      boolean test = atom.op() == Op.EQ && isSubject(atom.arg(0)) && atom.arg(1).isConst();
      bySubject
          .computeIfAbsent(test ? atom.arg(0) : operand, unseen -> new ArrayList<>())
          .add(operand);
    }
    return terms.apply(
        junction.op(),
        bySubject.values().stream()
            .map(
                tests ->
                    tests.size() == 1 ? tests.get(0) : split(terms.apply(junction.op(), tests)))
            .toList());
  }

  private static boolean isSubject(Term term) {
    return term.sort() instanceof Sort.Enumeration && !term.isConst() && term.op() != Op.ITE;
  }

  private Term isAmong(Term subject, Sort.Enumeration members, List<Term> chosen) {
    boolean few = 2 * chosen.size() <= Layout.size(members);
    Set<Term> among = Set.copyOf(chosen);
    Term listed =
        terms.or(
            IntStream.range(0, Layout.size(members))
                .mapToObj(at -> terms.member(members, at))
                .filter(member -> among.contains(member) == few)
                .map(member -> terms.eq(subject, member))
                .toList());
    return few ? listed : terms.not(listed);
  }

  /** What the encoding's variables would be for this value, as terms over it. */
  private List<Term> slots(Term value) {
    List<Term> known = slotsOf.get(value);
    if (known != null) {
      return known;
    }
    List<Term> slots = new ArrayList<>();
    if (value.sort() instanceof Sort.Enumeration members) {
      slots.add(
          layout.choose(
              members,
              at -> terms.eq(value, terms.member(members, at)),
              at -> layout.code(members, at)));
    } else if (value.sort() instanceof Sort.Struct struct) {
      for (int i = 0; i < struct.fields().size(); i++) {
        slots.addAll(slots(terms.call(terms.selector(struct, i), List.of(value))));
      }
    } else if (!(value.sort() instanceof Sort.Array array) || !array.hasDatatype()) {
      slots.add(value);
    } else if (array.index() instanceof Sort.Enumeration members) {
      for (int at = 0; at < Layout.size(members); at++) {
        slots.addAll(slots(terms.apply(Op.SELECT, value, terms.member(members, at))));
      }
    } else {
      Term index = terms.bound("i", array.index());
      slots(terms.apply(Op.SELECT, value, index))
          .forEach(slot -> slots.add(terms.apply(Op.LAMBDA, index, slot)));
    }
    if (value.sort() instanceof Sort.Enumeration && !slots.get(0).isConst()) {
      memberAt.put(slots.get(0), value);
    }
    slotsOf.put(value, slots);
    return slots;
  }

  private List<Term> assemble(List<Sort> sorts, List<Term> slots) {
    List<Term> values = new ArrayList<>();
    int from = 0;
    for (Sort sort : sorts) {
      int to = from + (int) Layout.width(sort);
      values.add(assemble(sort, slots.subList(from, to)));
      from = to;
    }
    return values;
  }

  /** The value that these terms stand for. */
  Term assemble(Sort sort, List<Term> slots) {
    Term first = slots.get(0);
    if (sort instanceof Sort.Enumeration members) {
      Term known = memberAt.get(first);
      return known != null && known.sort().equals(sort)
          ? known
          : layout.choose(
              members,
              at -> equation(first, layout.code(members, at)),
              at -> terms.member(members, at));
    } else if (sort instanceof Sort.Struct struct) {
      return terms.call(terms.constructor(struct), assemble(struct.fields(), slots));
    } else if (!(sort instanceof Sort.Array array) || !array.hasDatatype()) {
      return first;
    } else if (array.index() instanceof Sort.Enumeration members) {
      List<Term> cells =
          assemble(Collections.nCopies(Layout.size(members), array.element()), slots);
      Term whole = terms.constArray(array, cells.get(0));
      for (int at = 1; at < cells.size(); at++) {
        whole =
            cells.get(at) == cells.get(0)
                ? whole
                : terms.apply(Op.STORE, whole, terms.member(members, at), cells.get(at));
      }
      return whole;
    } else {
      return zip(array, slots);
    }
  }

  /** One array from an array for each slot of its cells. */
  private Term zip(Sort.Array sort, List<Term> arrays) {
    Function<Term, Term> at =
        index ->
            assemble(
                sort.element(), arrays.stream().map(array -> cell(terms, array, index)).toList());
    Set<Term> written = new LinkedHashSet<>();
    List<Term> elsewhere = new ArrayList<>();
    for (Term array : arrays) {
      Term rest = array;
      for (; rest.op() == Op.STORE; rest = rest.arg(0)) {
        written.add(rest.arg(1));
      }
      if (rest.op() != Op.CONST_ARRAY) {
        Term index = terms.bound("i", sort.index());
        return terms.apply(Op.LAMBDA, index, at.apply(index));
      }
      elsewhere.add(rest.arg(0));
    }
    Term whole = terms.constArray(sort, assemble(sort.element(), elsewhere));
    for (Term index : written) {
      whole = terms.apply(Op.STORE, whole, index, at.apply(index));
    }
    return whole;
  }
}

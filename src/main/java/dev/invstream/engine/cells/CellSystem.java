package dev.invstream.engine.cells;

import dev.invstream.solver.instances.Polarity;
import dev.invstream.system.Property;
import dev.invstream.system.StateVariable;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Op;
import dev.invstream.term.Sort;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * A system without arrays that follows one cell of each (Monniaux and Gonnord). A read elsewhere
 * gives a new input. It has every run of the original for every value of the indices, so what holds
 * in it holds for all cells.
 */
final class CellSystem {
  private final Terms terms;
  private final Indices indices;
  private final Reads reads;
  private final Set<Term> arrays;
  private final List<Term> inputs = new ArrayList<>();

  /** What each new variable stands for. */
  private final Map<Term, Term> meanings = new HashMap<>();

  private final Map<Term, Term> cells = new HashMap<>();
  private final Map<Term, Map<Term, Term>> readSoFar = new HashMap<>();
  private final Map<Term, Term> scalarized = new HashMap<>();
  private final Substitution lifting;
  private final TransitionSystem system;

  /** Whether arrays are all that stands between the system and one of scalars. */
  static boolean exists(TransitionSystem original) {
    return !Walk.anyMatch(
        List.of(original.init(), original.trans(), original.constraint()),
        term -> term.mentionsBound() || !(term.sort().isScalar() || Reads.isFlat(term.sort())));
  }

  /**
   * The indices have one variable for each sort.
   *
   * @param known invariants, which may mention the indices
   * @param claim becomes the only property, as far as it speaks of the cell
   */
  CellSystem(
      TransitionSystem original, Indices indices, List<Term> known, Property.Invariant claim) {
    this.indices = indices;
    terms = original.terms();
    reads = new Reads(terms);
    arrays = new HashSet<>(original.current());
    arrays.addAll(original.rigid());
    List<StateVariable> state = new ArrayList<>();
    for (StateVariable variable : original.state()) {
      state.add(new StateVariable(cell(variable.current()), cell(variable.next())));
    }
    original.inputs().forEach(input -> inputs.add(cell(input)));
    original.rigid().forEach(this::cell);
    Set<Term> witnesses = Walk.variables(claim.formula());
    original.symbols().forEach(witnesses::remove);
    inputs.addAll(witnesses);

    Term init = scalarize(original.init(), true);
    // The reads of the initial condition mean nothing in later steps.
    readSoFar.clear();
    scalarized.clear();
    List<Term> read = new ArrayList<>(indices.variables());
    read.addAll(Reads.indicesIn(List.of(claim.formula(), original.constraint())));
    List<Substitution> inState = indices.instances(read);
    Term constraint =
        scalarize(terms.and(original.constraint(), indices.at(inState, terms.and(known))), true);
    Term property = scalarize(aboutCell(claim.formula()), false);
    Term instances =
        indices.at(indices.instances(Reads.indicesIn(List.of(original.trans()))), terms.and(known));
    Term trans = scalarize(terms.and(original.trans(), instances), true);
    lifting = new Substitution(terms, meanings);
    system =
        new TransitionSystem(
            terms,
            state,
            inputs,
            init,
            trans,
            constraint,
            List.of(new Property.Invariant(claim.id(), property)),
            original.hints().stream().filter(hint -> !hint.mentions(Op.SELECT)).toList());
  }

  TransitionSystem system() {
    return system;
  }

  /** The formula in terms of the original and the indices. */
  Term lift(Term formula) {
    return lifting.apply(formula);
  }

  /** A claim that fails, fails with the index at the cell that it reads. */
  private Term aboutCell(Term claim) {
    List<Term> read = Reads.indicesIn(List.of(claim));
    List<Term> aligned = new ArrayList<>();
    for (Term index : indices.variables()) {
      read.stream()
          .filter(each -> each.sort().equals(index.sort()))
          .min(Comparator.comparing(Term::isConst))
          .ifPresent(each -> aligned.add(terms.eq(index, each)));
    }
    return terms.implies(terms.and(aligned), claim);
  }

  /** The variable for the cell of an array, or a scalar itself. */
  private Term cell(Term variable) {
    if (!(variable.sort() instanceof Sort.Array sort)) {
      return variable;
    }
    return cells.computeIfAbsent(
        variable,
        array -> {
          Term cell = terms.var(array.name() + "|cell", sort.element());
          indices
              .ofSort(sort.index())
              .ifPresent(index -> meanings.put(cell, terms.apply(Op.SELECT, array, index)));
          return cell;
        });
  }

  /** With {@code assumed}, the result may be weaker. Else it is exact for some inputs. */
  private Term scalarize(Term formula, boolean assumed) {
    Polarity polarity = new Polarity(formula);
    List<Term> compared = new ArrayList<>(indices.variables());
    Reads.in(List.of(reads.push(formula))).stream()
        .filter(
            read -> !assumed || !arrays.contains(read.arg(0)) || meanings.size() == cells.size())
        .forEach(read -> compared.add(read.arg(1)));
    Term cellwise =
        Walk.<Term>fold(
            formula,
            new HashMap<>(),
            (term, args) ->
                Reads.isArrayEquation(term)
                    ? terms.and(
                        assumed && polarity.isPositive(term) ? terms.bool(true) : input(term),
                        agree(args.get(0), args.get(1), compared))
                    : terms.rebuild(term, args));
    return Walk.fold(
        reads.push(cellwise),
        scalarized,
        (term, args) ->
            term.op() == Op.SELECT ? read(term, args.get(1)) : terms.rebuild(term, args));
  }

  private Term agree(Term left, Term right, List<Term> compared) {
    return terms.and(
        compared.stream()
            .filter(index -> index.sort().equals(((Sort.Array) left.sort()).index()))
            .distinct()
            .limit(Tuning.USED.reads())
            .map(
                index ->
                    terms.eq(
                        terms.apply(Op.SELECT, left, index), terms.apply(Op.SELECT, right, index)))
            .toList());
  }

  private Term read(Term read, Term where) {
    Term array = read.arg(0);
    Term index = indices.ofSort(where.sort()).orElse(null);
    if (where == index) {
      return cell(array);
    }
    Map<Term, Term> earlier = readSoFar.computeIfAbsent(array, unread -> new LinkedHashMap<>());
    Term own = input(read);
    Term value = own;
    // Where two reads meet they agree. The last choice decides, so it is that of the first read.
    List<Term> others = new ArrayList<>(earlier.keySet());
    Collections.reverse(others);
    for (Term other : others) {
      value = terms.ite(terms.eq(where, other), Objects.requireNonNull(earlier.get(other)), value);
    }
    if (earlier.size() < Tuning.USED.reads()) {
      earlier.putIfAbsent(where, own);
    }
    return index == null ? value : terms.ite(terms.eq(index, where), cell(array), value);
  }

  private Term input(Term meaning) {
    Term input = terms.fresh("read", meaning.sort());
    inputs.add(input);
    meanings.put(input, meaning);
    return input;
  }
}

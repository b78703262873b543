package dev.invstream.engine.absint.features;

import dev.invstream.domain.Packs;
import dev.invstream.domain.Space;
import dev.invstream.domain.Thresholds;
import dev.invstream.domain.polynomial.Arithmetic;
import dev.invstream.engine.ProgramLocations;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Comparison;
import dev.invstream.term.Linear;
import dev.invstream.term.Op;
import dev.invstream.term.Sort;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** What a model offers the domains: dimensions, predicates, thresholds and related variables. */
public final class Features {
  private static final Tuning SIZES = Tuning.DEFAULT;

  public final Space space;
  public final List<Term> booleans = new ArrayList<>();

  /** Integers and reals: state, rigid constants, and array reads. */
  final List<Term> numbers = new ArrayList<>();

  final List<Term> words = new ArrayList<>();

  /** Atoms over the state: first those of the properties, then hints, then the rest. */
  public final Set<Term> predicates = new LinkedHashSet<>();

  /** Which side of each written index a read that we track is on. */
  public final Set<Term> indexOrder = new LinkedHashSet<>();

  public final Set<Term> propertyAtoms = new LinkedHashSet<>();
  public final Set<Term> constants = new HashSet<>();

  /** The product of the constants by which the model takes remainders. */
  final BigInteger moduli;

  final Thresholds thresholds;
  final Packs packs;
  public final Arithmetic arithmetic;

  private final Terms terms;
  private final Set<Term> state;
  private final Substitution unprime;
  private final List<Comparison> comparisons = new ArrayList<>();
  private final List<Set<Term>> relations = new ArrayList<>();

  private final Map<Term, Set<Term>> variables = new HashMap<>();
  private final Set<Term> rigid;
  private final List<Term> readFromModels;

  /** {@code chosen} are the predicates that the user partitions on. */
  public Features(TransitionSystem system, List<Term> chosen) {
    terms = system.terms();
    state = new LinkedHashSet<>(system.current());
    rigid = new LinkedHashSet<>(system.rigid());
    state.addAll(rigid);
    Map<Term, Term> current = new HashMap<>();
    system.state().forEach(variable -> current.put(variable.next(), variable.current()));
    unprime = new Substitution(terms, current);
    List<Term> all = Walk.subterms(system.formulas());
    space = new Space(terms, count(all, Op.BVSLT, Op.BVSLE) > count(all, Op.BVULT, Op.BVULE));
    state.forEach(this::addDimension);
    List<Term> ofProperties = Walk.subterms(system.formulas().subList(3, system.formulas().size()));
    addReads(ofProperties, all);
    ofProperties.forEach(this::addAtom);
    propertyAtoms.addAll(predicates);
    system.hints().stream()
        .map(hint -> hint.op() == Op.NOT ? hint.arg(0) : hint)
        .filter(this::isOverState)
        .forEach(predicates::add);
    all.forEach(this::addAtom);
    thresholds =
        new Thresholds(
            comparisons,
            all.stream()
                .filter(term -> term.isConst() && !term.sort().isBool())
                .map(space::read)
                .toList());
    packs = new Packs(relations);
    arithmetic = Arithmetic.of(system, numbers, unprime);
    all.stream().filter(Term::isConst).forEach(constants::add);
    moduli =
        all.stream()
            .filter(term -> term.op() == Op.MOD && term.arg(1).isConst())
            .map(term -> term.arg(1).value().numerator().abs().max(BigInteger.ONE))
            .distinct()
            .reduce(BigInteger.ONE, BigInteger::multiply);
    readFromModels =
        Stream.concat(
                Stream.of(booleans, scalars(), indexOrder, predicates, chosen)
                    .flatMap(Collection::stream),
                Domains.all().stream().flatMap(row -> row.dimensions().apply(this).stream()))
            .distinct()
            .filter(term -> term.isVar() || !isComputable(term))
            .toList();
  }

  /** The numbers and the words. */
  public List<Term> scalars() {
    return Stream.concat(numbers.stream(), words.stream()).toList();
  }

  /** The dimensions whose values must come from a solver; all others follow from these. */
  public List<Term> readFromModels() {
    return readFromModels;
  }

  /** Whether the term's value follows from those of its scalar variables. */
  public static boolean isComputable(Term term) {
    return !Walk.anyMatch(
        List.of(term),
        part ->
            !part.sort().isScalar()
                || part.mentionsBound()
                || ((part.op() == Op.DIV || part.op() == Op.IDIV || part.op() == Op.MOD)
                    && (!part.arg(1).isConst() || part.arg(1).value().signum() == 0)));
  }

  /** Whether all that the term reads can matter at the location. */
  public boolean isLive(ProgramLocations locations, List<Term> location, Term term) {
    return location.isEmpty()
        || variables.computeIfAbsent(term, Walk::variables).stream()
            .allMatch(variable -> rigid.contains(variable) || locations.isLive(location, variable));
  }

  private static long count(List<Term> all, Op strict, Op weak) {
    return all.stream().filter(term -> term.op() == strict || term.op() == weak).count();
  }

  private void addDimension(Term term) {
    if (term.sort().isScalar()) {
      (term.sort().isBool() ? booleans : term.sort().isNumeric() ? numbers : words).add(term);
    }
  }

  /** Tracks each array at the indices that the model reads, the properties' first. */
  private void addReads(List<Term> ofProperties, List<Term> all) {
    Set<Term> reads = new LinkedHashSet<>();
    List<Term> watched =
        ofProperties.stream().filter(this::isRead).map(read -> read.arg(1)).distinct().toList();
    for (Term index : watched) {
      state.stream()
          .filter(
              array -> array.sort() instanceof Sort.Array sort && sort.index().equals(index.sort()))
          .forEach(array -> reads.add(terms.apply(Op.SELECT, array, index)));
    }
    all.stream().filter(this::isRead).forEach(reads::add);
    reads.stream().limit(SIZES.reads()).forEach(this::addDimension);
    for (Term store : all) {
      for (Term index :
          store.op() == Op.STORE && store.arg(1).sort().isInt() && isOverState(store.arg(1))
              ? watched
              : List.<Term>of()) {
        if (index.sort().isInt() && index != store.arg(1)) {
          indexOrder.add(terms.lt(index, store.arg(1)));
        }
      }
    }
  }

  private boolean isRead(Term term) {
    return term.op() == Op.SELECT && term.arg(0).isVar() && isOverState(term);
  }

  private boolean isOverState(Term term) {
    return !term.mentionsBound() && !term.isConst() && state.containsAll(Walk.variables(term));
  }

  private static boolean isAtom(Term atom) {
    boolean compares =
        switch (atom.op()) {
          case EQ, LE, LT, BVULE, BVULT, BVSLE, BVSLT ->
              atom.arg(0).sort().isScalar() && !atom.arg(0).sort().isBool();
          default -> false;
        };
    return compares && !atom.mentionsBound();
  }

  /** The term in normal form, if it is a small comparison over the state. */
  public Optional<Term> predicate(Term atom) {
    if (!isAtom(atom)
        || Walk.nearest(atom, 2 * SIZES.atomSize()).size() > SIZES.atomSize()
        || !isOverState(atom)) {
      return Optional.empty();
    }
    Term normal = Comparison.of(atom).map(comparison -> comparison.toTerm(terms)).orElse(atom);
    Term opposite =
        normal.op() == Op.LE || normal.op() == Op.LT
            ? Comparison.of(terms.not(normal)).orElseThrow().toTerm(terms)
            : normal;
    return Optional.of(predicates.contains(opposite) ? opposite : normal)
        .filter(found -> !found.isConst());
  }

  private void addAtom(Term atom) {
    if (!isAtom(atom)) {
      return;
    }
    List<Term> parts = Walk.nearest(atom, 4 * SIZES.atomSize());
    Set<Term> related = new LinkedHashSet<>();
    parts.stream()
        .filter(part -> part.isVar() || part.op() == Op.SELECT)
        .forEach(part -> related.add(part.isVar() ? unprime.apply(part) : part));
    relations.add(related);
    if (parts.size() > SIZES.atomSize()) {
      return;
    }
    Term unprimed = unprime.apply(atom);
    Optional<Comparison> comparison = comparison(unprimed);
    comparison.filter(found -> !found.form().isConstant()).ifPresent(comparisons::add);
    // An atom of the next state alone is a fact about a state too; one that mixes the two is not.
    boolean oneState = parts.stream().noneMatch(state::contains) || unprimed == atom;
    if (oneState) {
      predicate(unprimed).ifPresent(predicates::add);
    }
  }

  private Optional<Comparison> comparison(Term atom) {
    if (atom.isConst() || atom.args().size() != 2 || !(atom.arg(0).sort() instanceof Sort.BitVec)) {
      return Comparison.of(atom);
    }
    List<Linear> sides =
        atom.args().stream()
            .map(side -> side.isConst() ? Linear.of(space.read(side)) : Linear.summand(side))
            .toList();
    return Optional.of(
        new Comparison(
            sides.get(0).minus(sides.get(1)),
            atom.op() == Op.EQ ? Comparison.Relation.EQ : Comparison.Relation.LE));
  }
}

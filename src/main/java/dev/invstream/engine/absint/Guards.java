package dev.invstream.engine.absint;

import dev.invstream.engine.absint.features.Features;
import dev.invstream.system.Definitions;
import dev.invstream.system.StateVariable;
import dev.invstream.term.Comparison;
import dev.invstream.term.Op;
import dev.invstream.term.Rational;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The conditions by which a location is cut into cells. */
final class Guards {
  private static final Tuning.Sizes SIZES = Tuning.DEFAULT.sizes();

  private final Workbench bench;
  private final Features features;
  private final Terms terms;
  private final Set<Term> next;
  private final Map<List<Term>, List<Term>> guards = new HashMap<>();

  Guards(Workbench bench) {
    this.bench = bench;
    features = bench.features();
    terms = bench.context().terms();
    next =
        bench.context().system().state().stream()
            .map(StateVariable::next)
            .collect(Collectors.toSet());
  }

  /**
   * The conditions on the old state that decide what a step from the location does. A loop changes
   * its behaviour only where one of them changes, however many steps away that is.
   */
  List<Term> at(List<Term> location) {
    return guards.computeIfAbsent(location, this::findGuards);
  }

  private List<Term> findGuards(List<Term> location) {
    Set<Term> own = atoms(bench.locations().step(location));
    own.removeAll(features.propertyAtoms);
    List<Set<Term>> sources =
        own.size() <= SIZES.guards()
            ? List.of(features.indexOrder, own, features.propertyAtoms)
            : List.of(features.indexOrder, features.propertyAtoms, own);
    // An atom about an array's cell is what we are after, not where it holds.
    return sources.stream()
        .flatMap(Set::stream)
        .distinct()
        .filter(atom -> Features.isComputable(atom))
        .filter(atom -> features.isLive(bench.locations(), location, atom))
        .limit(SIZES.guards())
        .flatMap(this::splitters)
        .distinct()
        .toList();
  }

  private Set<Term> atoms(Term relation) {
    List<Term> cases = new ArrayList<>(List.of(relation));
    Walk.conjuncts(relation).stream()
        .filter(conjunct -> conjunct.op() == Op.OR)
        .flatMap(conjunct -> Walk.disjuncts(conjunct).stream())
        .limit(SIZES.splits())
        .forEach(cases::add);
    List<Term> parts = new ArrayList<>();
    for (Term formula : cases) {
      Definitions definitions = Definitions.extract(terms, formula, next::contains);
      parts.addAll(definitions.values().values());
      parts.addAll(definitions.rest());
    }
    Set<Term> atoms = new LinkedHashSet<>();
    Walk.subterms(parts).forEach(term -> features.predicate(term).ifPresent(atoms::add));
    return atoms;
  }

  /** A small remainder splits by its value, and an equation into below, at and above. */
  private Stream<Term> splitters(Term atom) {
    List<Term> remainders =
        Walk.subterms(List.of(atom)).stream()
            .filter(
                term ->
                    term.op() == Op.MOD
                        && term.arg(1).value().abs().compareTo(Rational.of(SIZES.modulus())) <= 0)
            .toList();
    if (!remainders.isEmpty()) {
      boolean decided =
          atom.args().stream().allMatch(side -> side.isConst() || remainders.contains(side));
      return Stream.concat(remainders.stream(), decided ? Stream.of() : Stream.of(atom));
    }
    return Comparison.of(atom)
        .map(comparison -> comparison.halves().stream().map(half -> half.toTerm(terms)))
        .orElse(Stream.of(atom));
  }
}

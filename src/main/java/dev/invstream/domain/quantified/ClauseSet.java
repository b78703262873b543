package dev.invstream.domain.quantified;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/**
 * An element of the quantified domain: the strongest clauses of a bounded size that hold in all
 * structures joined so far. A join weakens each clause that a structure breaks, by the literals
 * that would mend it (Frenkel, Chajed, Padon and Shoham, CAV 2024).
 */
public final class ClauseSet {
  /** A clause's last literal is tested on so many witnesses before the clause is evaluated. */
  private static final int WITNESSES = 200;

  private final Layout layout;
  private final int maxLiterals;
  private final int maxVariables;
  private final Runnable onCandidate;
  private final Structures structures;
  private final Set<Clause> clauses = new LinkedHashSet<>(List.of(Clause.FALSE));
  private final Map<List<Integer>, List<Extension>> extensions = new HashMap<>();

  /** An atom that a clause may gain, and the sorts of the variables that it then has. */
  private record Extension(List<Integer> sorts, Literal literal) {}

  /** The least element. {@code onCandidate} runs for each clause tried, and may throw to stop. */
  public ClauseSet(Layout layout, int maxLiterals, int maxVariables, Runnable onCandidate) {
    this.layout = layout;
    this.maxLiterals = maxLiterals;
    this.maxVariables = maxVariables;
    this.onCandidate = onCandidate;
    structures = new Structures(layout);
  }

  /** The simplest first. */
  public List<Clause> clauses() {
    return clauses.stream().sorted(Clause.SIMPLEST).toList();
  }

  public void join(Collection<BitSet> points) {
    int first = structures.size();
    points.forEach(structures::add);
    Set<Clause> seen = new HashSet<>();
    for (Clause clause : clauses()) {
      if (!structures.witnesses(clause, first, 1, maxVariables).isEmpty()) {
        clauses.remove(clause);
        weaken(clause, seen);
      }
    }
  }

  /**
   * A weaker clause that holds has a new literal that is true at the witness, whatever its new
   * variables are given. So they get the first elements, which every structure has.
   */
  private void weaken(Clause broken, Set<Clause> seen) {
    int spare = maxLiterals - broken.literals().size();
    if (spare == 0) {
      return;
    }
    List<Structures.Witness> witnesses =
        structures.witnesses(broken, 0, spare == 1 ? WITNESSES : 1, maxVariables);
    Structures.Witness first = witnesses.get(0);
    for (Extension extension : extensions.computeIfAbsent(broken.sorts(), this::extensions)) {
      Literal atom = extension.literal();
      boolean positive = (structures.where(atom, first) & Long.lowestOneBit(first.lanes())) != 0;
      Literal literal = new Literal(atom.relation(), positive, atom.arguments());
      if ((atom.isEquality() && !positive)
          || (spare == 1 && !mends(literal, witnesses))
          || broken
              .literals()
              .contains(new Literal(atom.relation(), !positive, atom.arguments()))) {
        continue;
      }
      onCandidate.run();
      List<Literal> literals = new ArrayList<>(broken.literals());
      literals.add(literal);
      Clause weaker = new Clause(extension.sorts(), literals).canonical();
      if (!clauses.contains(weaker) && seen.add(weaker)) {
        if (!structures.holds(weaker)) {
          weaken(weaker, seen);
        } else if (isMinimal(weaker)) {
          clauses.add(weaker);
        }
      }
    }
  }

  private boolean mends(Literal literal, List<Structures.Witness> witnesses) {
    for (Structures.Witness witness : witnesses) {
      if (structures.where(literal, witness) != witness.lanes()) {
        return false;
      }
    }
    return true;
  }

  private boolean isMinimal(Clause clause) {
    for (int i = 0; i < clause.literals().size(); i++) {
      List<Literal> rest = new ArrayList<>(clause.literals());
      rest.remove(i);
      if (structures.holds(clause.renumbered(rest))) {
        return false;
      }
    }
    return true;
  }

  private List<Extension> extensions(List<Integer> sorts) {
    List<Extension> found = new ArrayList<>();
    List<Relation> relations = layout.vocabulary().relations();
    for (int i = 0; i < relations.size(); i++) {
      int relation = i;
      tuples(
          relations.get(i).sorts(),
          sorts,
          List.of(),
          (all, tuple) -> found.add(new Extension(all, new Literal(relation, true, tuple))));
    }
    for (int sort = 0; sort < layout.vocabulary().sorts().size(); sort++) {
      tuples(
          List.of(sort, sort),
          sorts,
          List.of(),
          (all, pair) -> {
            if (pair.get(0) < pair.get(1)) {
              found.add(new Extension(all, Literal.equality(pair.get(0), pair.get(1))));
            }
          });
    }
    return found;
  }

  /** Fills the columns with old variables and new ones, in all ways. */
  private void tuples(
      List<Integer> columns,
      List<Integer> sorts,
      List<Integer> chosen,
      BiConsumer<List<Integer>, List<Integer>> sink) {
    if (chosen.size() == columns.size()) {
      sink.accept(sorts, chosen);
      return;
    }
    int sort = columns.get(chosen.size());
    for (int variable = 0; variable <= sorts.size() && variable < maxVariables; variable++) {
      if (variable == sorts.size()) {
        tuples(columns, with(sorts, sort), with(chosen, variable), sink);
      } else if (sorts.get(variable) == sort) {
        tuples(columns, sorts, with(chosen, variable), sink);
      }
    }
  }

  private static List<Integer> with(List<Integer> list, int last) {
    return Stream.concat(list.stream(), Stream.of(last)).toList();
  }
}

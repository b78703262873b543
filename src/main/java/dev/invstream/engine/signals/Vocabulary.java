package dev.invstream.engine.signals;

import dev.invstream.blast.Blaster;
import dev.invstream.system.StateVariable;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Op;
import dev.invstream.term.Sort;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Walk;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The signals of a system, and what its formulas tell about them. */
final class Vocabulary {
  private static final Set<Op> COMPARISONS = Set.of(Op.EQ, Op.BVULT, Op.BVULE, Op.BVSLT, Op.BVSLE);

  private final List<Signal> signals = new ArrayList<>();
  private final Map<Term, Set<Term>> constants = new HashMap<>();
  private final Set<Term> counters = new HashSet<>();
  private final Set<Term> compared = new HashSet<>();
  private final Map<Term, Term> currentOf = new HashMap<>();
  private final Set<Term> state = new HashSet<>();
  private int nodes = 1;
  private int signedVotes;

  Vocabulary(TransitionSystem system) {
    Set<Term> mentioned = Walk.variables(system.trans());
    // A variable that any step may set to anything is an input in all but name.
    for (StateVariable variable : system.state()) {
      if (variable.current().sort().isScalar() && mentioned.contains(variable.next())) {
        state.add(variable.current());
        currentOf.put(variable.next(), variable.current());
        add(variable.current());
      }
    }
    Substitution asCurrent = new Substitution(system.terms(), currentOf);
    Set<Term> predicates = new LinkedHashSet<>();
    Map<Term, Integer> sizes = new HashMap<>();
    List<Term> formulas = system.formulas();
    for (Term term : Walk.subterms(formulas.subList(1, formulas.size()))) {
      if (term.op() == Op.BVADD || term.op() == Op.BVSUB) {
        term.args().forEach(operand -> variableIn(operand).ifPresent(counters::add));
      } else if (COMPARISONS.contains(term.op())
          && term.arg(0).sort() instanceof Sort.BitVec word
          && word.width() > 1) {
        noteComparison(term);
        if (Walk.fold(term, sizes, this::size) <= Tuning.USED.predicateSize()) {
          Set<Term> read = Walk.variables(term);
          if (state.containsAll(read) || currentOf.keySet().containsAll(read)) {
            predicates.add(asCurrent.apply(term));
          }
        }
      }
    }
    predicates.stream()
        .filter(atom -> !atom.isConst())
        .limit(Tuning.USED.predicates())
        .forEach(this::add);
  }

  private void add(Term term) {
    signals.add(new Signal(term, nodes, Blaster.width(term.sort())));
    nodes += Blaster.width(term.sort());
  }

  /** The symbols of a term, counted only up to just above the limit. */
  private int size(Term term, List<Integer> operands) {
    int size = 1 + operands.stream().mapToInt(Integer::intValue).sum();
    int tooLarge = Tuning.USED.predicateSize() + 1;
    return term.sort().isScalar() ? Math.min(size, tooLarge) : tooLarge;
  }

  private void noteComparison(Term atom) {
    if (atom.op() != Op.EQ) {
      signedVotes += atom.op() == Op.BVSLT || atom.op() == Op.BVSLE ? 1 : -1;
    }
    for (int side = 0; side < 2; side++) {
      Term other = atom.arg(1 - side);
      Term variable = variableIn(atom.arg(side)).orElse(null);
      if (variable != null && other.isConst()) {
        constants.computeIfAbsent(variable, unseen -> new LinkedHashSet<>()).add(other);
      } else if (variable != null && atom.op() != Op.EQ) {
        compared.add(variable);
      }
    }
  }

  /** The state variable that the word is, but for its width or a constant offset. */
  private Optional<Term> variableIn(Term word) {
    Term part = word;
    while (!part.isVar()) {
      List<Term> varying = part.args().stream().filter(arg -> !arg.isConst()).toList();
      if (varying.size() != 1 || !(part.sort() instanceof Sort.BitVec) || part.op() == Op.ITE) {
        return Optional.empty();
      }
      part = varying.get(0);
    }
    return Optional.of(currentOf.getOrDefault(part, part)).filter(state::contains);
  }

  /** The state variables, then the atoms. */
  List<Signal> signals() {
    return signals;
  }

  /** The number of nodes in {@link States}. */
  int nodes() {
    return nodes;
  }

  /** Whether the model mostly compares words as signed numbers. */
  boolean isSigned() {
    return signedVotes > 0;
  }

  /** Whether the model adds to the word, or subtracts with it. */
  boolean isCounter(Signal word) {
    return counters.contains(word.term());
  }

  /** Whether the model treats the word as a number. */
  boolean isNumber(Signal word) {
    return isCounter(word) || compared.contains(word.term());
  }

  /** The literals that the model compares the word with. */
  Set<Term> constants(Signal word) {
    return constants.getOrDefault(word.term(), Set.of());
  }
}

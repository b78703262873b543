package dev.invstream.engine.signals;

import dev.invstream.blast.Blaster;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Op;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * A system without its large memories: each read gives any value. What is inductive there is
 * inductive with them.
 */
final class MemoryAbstraction {
  private final Terms terms;
  private final List<Term> inputs;
  private final Map<Term, Term> images = new HashMap<>();

  private MemoryAbstraction(TransitionSystem system) {
    terms = system.terms();
    inputs = new ArrayList<>(system.inputs());
  }

  /** It keeps the properties that read no such memory. */
  static TransitionSystem of(TransitionSystem system) {
    if (!Walk.anyMatch(system.formulas(), MemoryAbstraction::isLarge)
        && system.current().stream().noneMatch(MemoryAbstraction::isLarge)) {
      return system;
    }
    MemoryAbstraction abstraction = new MemoryAbstraction(system);
    Term init = abstraction.weaken(system.init());
    Term trans = abstraction.weaken(system.trans());
    Term constraint = abstraction.weaken(system.constraint());
    return new TransitionSystem(
        system.terms(),
        system.state().stream().filter(variable -> !isLarge(variable.current())).toList(),
        abstraction.inputs.stream().filter(input -> !isLarge(input)).toList(),
        init,
        trans,
        constraint,
        system.invariants().stream()
            .filter(
                property -> !Walk.anyMatch(List.of(property.formula()), MemoryAbstraction::isLarge))
            .collect(Collectors.toList()),
        List.of());
  }

  private Term weaken(Term formula) {
    return terms.and(
        Walk.conjuncts(formula).stream()
            .filter(conjunct -> conjunct.op() != Op.EQ || !isLarge(conjunct.arg(0)))
            .map(conjunct -> Walk.fold(conjunct, images, this::image))
            .toList());
  }

  private Term image(Term term, List<Term> operands) {
    if (isLarge(term) || operands.isEmpty()) {
      return term;
    } else if (!isLarge(term.arg(0))) {
      return terms.rebuild(term, operands);
    }
    inputs.add(terms.fresh("read", term.sort()));
    return inputs.get(inputs.size() - 1);
  }

  private static boolean isLarge(Term term) {
    return Blaster.isLarge(term.sort());
  }
}

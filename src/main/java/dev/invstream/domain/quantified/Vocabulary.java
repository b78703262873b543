package dev.invstream.domain.quantified;

import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Op;
import dev.invstream.term.Sort;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** What clauses are made of. The relations of a richer level come after those of a poorer one. */
public record Vocabulary(Terms terms, List<Sort> sorts, List<Relation> relations) {
  /** Each level adds to the one before. */
  public enum Level {
    /** The model's relations, functions and constants. */
    SYMBOLS,
    /** The model's atoms that nest a function or a constant. */
    ATOMS,
    /** Its quantified subformulas, and the guards of its actions with one parameter hidden. */
    GUARDS,
    /** That a relation holds for some values of some of its arguments. */
    PROJECTIONS
  }

  public static Vocabulary of(TransitionSystem system, Level level) {
    return new Harvest(system).vocabulary(level);
  }

  /** The declared sorts of a system. */
  public static List<Sort> sorts(TransitionSystem system) {
    return Stream.concat(system.variables().stream(), Walk.subterms(system.formulas()).stream())
        .<Sort>flatMap(term -> term.sort().uninterpreted().stream())
        .distinct()
        .toList();
  }

  /** Whether it has all the relations of a clause that was made with a level of the same system. */
  public boolean spells(Clause clause) {
    return clause.literals().stream()
        .allMatch(literal -> literal.isEquality() || literal.relation() < relations.size());
  }

  /** The clause as an implication, with functions nested where it names their values. */
  public Term formula(Clause clause) {
    List<Term> variables = new ArrayList<>();
    Map<String, Integer> counts = new HashMap<>();
    for (int sort : clause.sorts()) {
      char first = ((Sort.Uninterpreted) sorts.get(sort)).name().concat("X").charAt(0);
      String initial = first < 128 && Character.isLetter(first) ? "" + first : "X";
      String name = initial.toUpperCase(Locale.ROOT);
      variables.add(terms.bound(name + counts.merge(name, 1, Integer::sum), sorts.get(sort)));
    }
    List<Term> premises = new ArrayList<>();
    List<Term> conclusions = new ArrayList<>();
    for (Literal literal : clause.literals()) {
      (literal.positive() ? conclusions : premises).add(atom(literal, variables));
    }
    for (Term variable : List.copyOf(variables)) {
      Optional<Term> value = definition(variable, premises);
      if (value.isPresent()) {
        Substitution nest = new Substitution(terms, Map.of(variable, value.get()));
        premises.replaceAll(nest);
        conclusions.replaceAll(nest);
        variables.remove(variable);
      }
    }
    Term premise = terms.and(premises);
    Term body =
        conclusions.isEmpty() ? terms.not(premise) : terms.implies(premise, terms.or(conclusions));
    variables.add(body);
    return variables.size() == 1 ? body : terms.apply(Op.FORALL, variables);
  }

  private static Optional<Term> definition(Term variable, List<Term> premises) {
    return premises.stream()
        .filter(premise -> premise.op() == Op.EQ && premise.args().contains(variable))
        .map(premise -> premise.arg(premise.arg(0) == variable ? 1 : 0))
        .filter(value -> !Walk.anyMatch(List.of(value), variable::equals))
        .findFirst();
  }

  private Term atom(Literal literal, List<Term> variables) {
    List<Term> arguments = literal.arguments().stream().map(variables::get).toList();
    if (literal.isEquality()) {
      return terms.eq(arguments.get(0), arguments.get(1));
    }
    Relation relation = relations.get(literal.relation());
    Map<Term, Term> values = new HashMap<>();
    for (int i = 0; i < arguments.size(); i++) {
      values.put(relation.parameters().get(i), arguments.get(i));
    }
    return new Substitution(terms, values).apply(relation.body());
  }
}

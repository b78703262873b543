package dev.invstream.engine.quantified;

import dev.invstream.domain.quantified.Vocabulary;
import dev.invstream.engine.Context;
import dev.invstream.system.Actions;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Op;
import dev.invstream.term.Sort;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A system over declared sorts and Booleans, with the parameters of its actions made inputs.
 *
 * @param model as it was given
 * @param system has the same runs, and no existential quantifier at the top of an action
 * @param frame what the relation says beside the choice of an action
 */
public record Protocol(
    TransitionSystem model,
    TransitionSystem system,
    List<Sort> sorts,
    Term frame,
    List<Action> actions) {
  /**
   * One case of the relation.
   *
   * @param name empty if the model gives none
   */
  record Action(String name, List<Term> parameters, Term formula) {}

  /** Whether there is a declared sort, and each instance of the system is finite. */
  public static boolean fits(TransitionSystem system) {
    return (system.hasSortedVariables() || system.hasQuantifiedSorts())
        && system.variables().stream().allMatch(Protocol::fits)
        && !Walk.anyMatch(system.formulas(), term -> !fits(term));
  }

  private static boolean fits(Term term) {
    if (term.sort() instanceof Sort.Signature function) {
      return function.parameters().stream().allMatch(Sort.Uninterpreted.class::isInstance)
          && (function.result().isBool() || function.result() instanceof Sort.Uninterpreted);
    }
    return term.sort().isBool() || term.sort() instanceof Sort.Uninterpreted;
  }

  /** The engine's system; if that does not fit, the engine gives up. */
  static Optional<Protocol> of(Context context) {
    if (fits(context.system())) {
      return Optional.of(of(context.system()));
    }
    context.goals().giveUp("it needs a model over declared sorts and Booleans only");
    return Optional.empty();
  }

  static Protocol of(TransitionSystem model) {
    Terms terms = model.terms();
    Actions cases = Actions.of(model);
    List<Term> inputs = new ArrayList<>(model.inputs());
    List<Action> actions = new ArrayList<>();
    for (Term choice : cases.choices()) {
      List<Term> parameters = new ArrayList<>();
      Term formula = open(terms, choice, parameters);
      actions.add(new Action(model.actions().getOrDefault(choice, ""), parameters, formula));
      inputs.addAll(parameters);
    }
    Term trans = terms.and(cases.frame(), terms.or(actions.stream().map(Action::formula).toList()));
    return new Protocol(
        model,
        new TransitionSystem(
            terms,
            model.state(),
            inputs,
            model.init(),
            trans,
            model.constraint(),
            model.properties(),
            model.hints()),
        Vocabulary.sorts(model),
        cases.frame(),
        actions);
  }

  private static Term open(Terms terms, Term formula, List<Term> parameters) {
    if (formula.op() == Op.AND && formula.mentions(Op.EXISTS)) {
      return terms.and(
          Walk.conjuncts(formula).stream().map(part -> open(terms, part, parameters)).toList());
    } else if (formula.op() != Op.EXISTS) {
      return formula;
    }
    int count = formula.args().size() - 1;
    Map<Term, Term> constants = new LinkedHashMap<>();
    for (Term variable : formula.args().subList(0, count)) {
      constants.put(variable, terms.fresh(variable.name(), variable.sort()));
    }
    parameters.addAll(constants.values());
    return open(terms, new Substitution(terms, constants).apply(formula.arg(count)), parameters);
  }

  /** The same bound for each sort. */
  List<Integer> bounds(int bound) {
    return Collections.nCopies(sorts.size(), bound);
  }
}

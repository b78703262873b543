package dev.invstream.system;

import dev.invstream.term.Op;
import dev.invstream.term.Sort;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * A system in the shape of hardware: each register has a next-state function and a constant reset
 * value or none, and all else is one constraint. What does not fit is encoded. A next state that no
 * function gives becomes an input; the rest of the relation feeds a register that the constraint
 * wants true, so that a state without successor still counts; the rest of the initial condition is
 * a constraint under a register that is true in the first step only.
 */
public final class Machine {
  private final TransitionSystem system;
  private final List<Register> registers = new ArrayList<>();
  private final List<Term> inputs;
  private final Term constraint;
  private final Term guard;
  private final Term legal;
  private final Term first;
  private final Term restOfInit;

  /** A state variable with its reset value, if it has one, and its next value. */
  public record Register(Term variable, @Nullable Term reset, Term next) {}

  public Machine(TransitionSystem system) {
    this.system = system;
    Terms terms = system.terms();
    inputs = new ArrayList<>(system.inputs());
    Definitions functions = Definitions.ofNextState(system);
    Map<Term, Term> resets = new HashMap<>();
    restOfInit = splitInit(resets);
    for (StateVariable variable : system.state()) {
      Term function = functions.values().get(variable.next());
      if (function == null) {
        inputs.add(variable.next());
      }
      registers.add(
          new Register(
              variable.current(),
              resets.get(variable.current()),
              function == null ? variable.next() : function));
    }
    system.rigid().forEach(constant -> registers.add(new Register(constant, null, constant)));
    guard = terms.and(functions.rest());
    legal = guard.isTrue() ? guard : register("legal|", guard);
    first = restOfInit.isTrue() ? terms.bool(false) : register("first|", terms.bool(false));
    constraint = terms.and(system.constraint(), legal, terms.implies(first, restOfInit));
  }

  private Term splitInit(Map<Term, Term> resets) {
    Terms terms = system.terms();
    Set<Term> state = new HashSet<>(system.current());
    Definitions init = Definitions.extract(terms, system.init(), state::contains);
    List<Term> rest = new ArrayList<>(init.rest());
    init.values()
        .forEach(
            (variable, value) -> {
              if (value.isConst() || (value.op() == Op.CONST_ARRAY && value.arg(0).isConst())) {
                resets.put(variable, value);
              } else {
                rest.add(terms.eq(variable, value));
              }
            });
    return terms.and(rest);
  }

  private Term register(String name, Term next) {
    Term variable = system.terms().var(name, Sort.BOOL);
    registers.add(new Register(variable, system.terms().bool(true), next));
    return variable;
  }

  public TransitionSystem system() {
    return system;
  }

  /** The system's state in its order, then what was added. */
  public List<Register> registers() {
    return Collections.unmodifiableList(registers);
  }

  /** The system's inputs in their order, then what was added. */
  public List<Term> inputs() {
    return Collections.unmodifiableList(inputs);
  }

  public Term constraint() {
    return constraint;
  }

  /** What a step must satisfy for the constraint to hold after it. */
  public Term guard() {
    return guard;
  }

  /** The run in which {@code choices} gives each input at a step, and free registers at step 0. */
  public Trace run(String property, int length, BiFunction<Term, Integer, Term> choices) {
    List<Map<Term, Term>> steps = new ArrayList<>();
    Map<Term, Term> values = new HashMap<>();
    for (Register register : registers) {
      values.put(
          register.variable(),
          register.reset() != null ? register.reset() : choices.apply(register.variable(), 0));
    }
    for (int step = 0; step < length; step++) {
      for (Term input : inputs) {
        values.put(input, choices.apply(input, step));
      }
      values.values().removeIf(Term::isVar);
      steps.add(values);
      Substitution evaluation = new Substitution(system.terms(), values);
      values = new HashMap<>();
      for (Register register : step + 1 < length ? registers : List.<Register>of()) {
        values.put(register.variable(), evaluation.apply(register.next()));
      }
    }
    return new Trace(property, steps).restrictedTo(system.variables());
  }

  /** Turns a k-inductive invariant of the machine into one of the system. */
  public Term lift(Term invariant) {
    Terms terms = system.terms();
    Term later = withFirst(invariant, false);
    return first.isFalse()
        ? later
        : terms.or(later, terms.and(restOfInit, withFirst(invariant, true), system.init()));
  }

  private Term withFirst(Term invariant, boolean value) {
    Terms terms = system.terms();
    return new Substitution(
            terms,
            variable ->
                variable == legal
                    ? terms.bool(true)
                    : variable == first ? terms.bool(value) : variable)
        .apply(invariant);
  }
}

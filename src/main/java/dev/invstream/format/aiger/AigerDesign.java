package dev.invstream.format.aiger;

import dev.invstream.format.Design;
import dev.invstream.format.Names;
import dev.invstream.system.Property;
import dev.invstream.system.StateVariable;
import dev.invstream.system.Trace;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;

/** An AIGER model as a system of Booleans, with inputs and latches in the file's order. */
public record AigerDesign(Aiger aiger, TransitionSystem system) implements Design {
  public static AigerDesign of(Aiger aiger) {
    Terms terms = new Terms();
    Term[] wires = wires(aiger, terms);
    IntFunction<Term> term = literal -> term(terms, wires, literal);
    List<StateVariable> state = new ArrayList<>();
    List<Term> init = new ArrayList<>();
    List<Term> trans = new ArrayList<>();
    for (Aiger.Latch latch : aiger.latches()) {
      Term current = wires[1 + aiger.inputs() + state.size()];
      Term next = terms.var(current.name() + "|next", Sort.BOOL);
      state.add(new StateVariable(current, next));
      init.add(terms.eq(current, term.apply(latch.reset())));
      trans.add(terms.eq(next, term.apply(latch.next())));
    }
    Function<List<Integer>, List<Term>> all =
        literals -> literals.stream().map(term::apply).toList();
    List<Property> properties = new ArrayList<>();
    all.apply(aiger.bad())
        .forEach(
            bad ->
                properties.add(
                    new Property.Invariant(Integer.toString(properties.size()), terms.not(bad))));
    properties.addAll(
        Property.justice(aiger.justice().stream().map(all).toList(), all.apply(aiger.fairness())));
    List<Term> inputs = Arrays.asList(wires).subList(1, 1 + aiger.inputs());
    return new AigerDesign(
        aiger,
        new TransitionSystem(
            terms,
            state,
            inputs,
            terms.and(init),
            terms.and(trans),
            terms.and(all.apply(aiger.constraints())),
            properties,
            List.of()));
  }

  /** The term of each of the file's variables, from 0 on. */
  public List<Term> wires() {
    return List.of(wires(aiger, system.terms()));
  }

  private static Term[] wires(Aiger aiger, Terms terms) {
    Names names = new Names();
    Term[] wires = new Term[aiger.firstGate() + aiger.gates().length / 2];
    wires[0] = terms.bool(false);
    for (int v = 1; v < aiger.firstGate(); v++) {
      String name = aiger.names().getOrDefault(v, "");
      String unnamed = v <= aiger.inputs() ? "i" + (v - 1) : "l" + (v - 1 - aiger.inputs());
      wires[v] = terms.var(names.claim(name.isEmpty() ? unnamed : name), Sort.BOOL);
    }
    int[] gates = aiger.gates();
    for (int i = 0; i < gates.length; i += 2) {
      wires[aiger.firstGate() + i / 2] =
          terms.and(term(terms, wires, gates[i]), term(terms, wires, gates[i + 1]));
    }
    return wires;
  }

  private static Term term(Terms terms, Term[] wires, int literal) {
    return literal % 2 == 0 ? wires[literal / 2] : terms.not(wires[literal / 2]);
  }

  @Override
  public Format format() {
    return Format.AIGER;
  }

  @Override
  public Map<Term, String> names() {
    Map<Term, String> names = new HashMap<>();
    aiger
        .names()
        .forEach(
            (variable, name) ->
                names.put(
                    variable <= aiger.inputs()
                        ? system.inputs().get(variable - 1)
                        : system.state().get(variable - 1 - aiger.inputs()).current(),
                    name));
    return names;
  }

  @Override
  public Map<String, String> labels() {
    return aiger.labels();
  }

  @Override
  public Optional<String> witness(Trace trace) {
    StringJoiner text = new StringJoiner("\n", "1\n", "\n.\n");
    text.add((trace.loop().isPresent() ? "" : "b") + trace.property());
    text.add(bits(system.current(), trace.steps().get(0)));
    trace.steps().forEach(step -> text.add(bits(system.inputs(), step)));
    return Optional.of(text.toString());
  }

  private String bits(List<Term> variables, Map<Term, Term> values) {
    return variables.stream()
        .map(variable -> values.get(variable) == system.terms().bool(true) ? "1" : "0")
        .collect(Collectors.joining());
  }
}

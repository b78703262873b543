package dev.invstream.engine.quantified;

import dev.invstream.aig.AigMap;
import dev.invstream.aig.AigSolver;
import dev.invstream.domain.quantified.Relation;
import dev.invstream.domain.quantified.Vocabulary;
import dev.invstream.sat.IntList;
import dev.invstream.system.Property;
import dev.invstream.system.Scenario;
import dev.invstream.system.Trace;
import dev.invstream.system.TransitionSystem;
import dev.invstream.system.Unrolling;
import dev.invstream.term.Op;
import dev.invstream.term.Sort;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/** Bounded model checking of a protocol's small instances. */
public final class Counterexamples {
  private final Protocol protocol;
  private final Terms terms;
  private final Runnable checkpoint;
  private final Grounder grounder;
  private final AigSolver solver;
  private final Unrolling unrolling;
  private final Map<Sort, List<Term>> elements = new LinkedHashMap<>();

  private Counterexamples(Protocol protocol, List<Integer> bounds, Runnable checkpoint) {
    this.protocol = protocol;
    this.checkpoint = checkpoint;
    terms = protocol.system().terms();
    grounder = new Grounder(protocol.sorts(), bounds, checkpoint);
    solver = new AigSolver(grounder.aig());
    unrolling = new Unrolling(protocol.system());
  }

  /**
   * A counterexample with a scenario that is no longer than the given one, in the smallest instance
   * that has such; empty if the model is no protocol, or the instance would be large.
   */
  public static Optional<Trace> retell(TransitionSystem model, Trace trace, Runnable checkpoint) {
    Optional<Trace> found = Optional.empty();
    if (model.property(trace.property()).orElse(null) instanceof Property.Invariant property
        && trace.length() <= Tuning.USED.maxDepth()
        && Protocol.fits(model)) {
      Protocol protocol = Protocol.of(model);
      for (int bound = 1; bound <= Tuning.USED.maxBound() && found.isEmpty(); bound++) {
        found =
            find(protocol, property, protocol.bounds(bound), (int) trace.length() - 1, checkpoint);
      }
    }
    return found;
  }

  /** A shortest counterexample of up to so many steps; no sort of it can shrink. */
  static Optional<Trace> find(
      Protocol protocol,
      Property.Invariant property,
      List<Integer> bounds,
      int depth,
      Runnable checkpoint) {
    try {
      return new Counterexamples(protocol, bounds, checkpoint).find(property, depth);
    } catch (TooLarge e) {
      return Optional.empty();
    }
  }

  private Optional<Trace> find(Property.Invariant property, int maxDepth) {
    TransitionSystem system = protocol.system();
    for (int depth = 0; depth <= maxDepth; depth++) {
      Term move =
          depth == 0
              ? terms.and(system.init(), system.constraint())
              : unrolling.transition(depth - 1);
      Walk.conjuncts(move).forEach(part -> solver.add(grounder.formula(part)));
      IntList query = new IntList();
      query.add(grounder.formula(unrolling.at(property.formula(), depth)) ^ 1);
      if (solve(query)) {
        protocol.sorts().forEach(sort -> shrink(sort, query));
        solve(query);
        return Optional.of(trace(property, depth));
      }
    }
    return Optional.empty();
  }

  private boolean solve(IntList query) {
    return Prover.isSatisfiable(solver, query, new IntList(), checkpoint);
  }

  /** Adds the least size of the sort to the query, and names its elements. */
  private void shrink(Sort sort, IntList query) {
    int[] present = grounder.presence(sort);
    int size = 1;
    for (; size < present.length; size++) {
      query.add(present[size] ^ 1);
      if (solve(query)) {
        break;
      }
      query.pop();
    }
    query.add(present[size - 1]);
    String name = ((Sort.Uninterpreted) sort).name();
    elements.put(
        sort, IntStream.range(0, size).mapToObj(i -> terms.fresh(name + i, sort)).toList());
  }

  private Trace trace(Property.Invariant property, int depth) {
    AigMap model = solver.model();
    List<Relation> relations =
        Vocabulary.of(protocol.model(), Vocabulary.Level.SYMBOLS).relations();
    List<Map<Term, Term>> steps = new ArrayList<>();
    List<List<Term>> states = new ArrayList<>();
    List<Scenario.Move> moves = new ArrayList<>();
    for (int step = 0; step <= depth; step++) {
      Map<Term, Term> values = new LinkedHashMap<>();
      for (Term variable : protocol.model().variables()) {
        if (variable.sort().isBool()) {
          values.put(variable, value(variable, step, model));
        }
      }
      steps.add(values);
      List<Term> facts = new ArrayList<>();
      for (Relation relation : relations) {
        facts(relation, unrolling.at(relation.body(), step), new int[0], model, facts);
      }
      states.add(facts);
      if (step < depth) {
        moves.add(move(step, model));
      }
    }
    return new Trace(property.id(), steps).with(new Scenario(elements, states, moves));
  }

  private Term value(Term constant, int step, AigMap model) {
    int[] literals = grounder.ground(unrolling.at(constant, step));
    int[] bits = Arrays.stream(literals).map(model::apply).toArray();
    return constant.sort().isBool()
        ? terms.bool(bits[0] == 1)
        : named(constant.sort())
            .get(IntStream.range(0, bits.length).filter(i -> bits[i] == 1).sum());
  }

  private List<Term> named(Sort sort) {
    return Objects.requireNonNull(elements.get(sort));
  }

  /** The relation's literals for all ways to complete the tuple; of a function, the true ones. */
  private void facts(Relation relation, Term body, int[] tuple, AigMap model, List<Term> facts) {
    List<Term> parameters = relation.parameters();
    if (tuple.length < parameters.size()) {
      int[] longer = Arrays.copyOf(tuple, tuple.length + 1);
      for (int i = 0; i < named(parameters.get(tuple.length).sort()).size(); i++) {
        longer[tuple.length] = i;
        facts(relation, body, longer, model, facts);
      }
      return;
    }
    Map<Term, Term> names = new HashMap<>();
    for (int i = 0; i < tuple.length; i++) {
      names.put(parameters.get(i), named(parameters.get(i).sort()).get(tuple[i]));
    }
    Term atom = new Substitution(terms, names).apply(relation.body());
    boolean holds = model.apply(grounder.formula(body, parameters, tuple)) == 1;
    if (holds || atom.op() != Op.EQ) {
      facts.add(holds ? atom : terms.not(atom));
    }
  }

  private Scenario.Move move(int step, AigMap model) {
    Protocol.Action action =
        protocol.actions().stream()
            .filter(each -> model.apply(grounder.formula(unrolling.at(each.formula(), step))) == 1)
            .findFirst()
            .orElseThrow();
    Map<Term, Term> arguments = new LinkedHashMap<>();
    action.parameters().forEach(each -> arguments.put(each, value(each, step, model)));
    return new Scenario.Move(
        action.name(), arguments, new Substitution(terms, arguments).apply(action.formula()));
  }
}

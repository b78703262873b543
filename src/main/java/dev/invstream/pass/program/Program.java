package dev.invstream.pass.program;

import dev.invstream.pass.Completion;
import dev.invstream.pass.Reduction;
import dev.invstream.solver.Solver;
import dev.invstream.system.ControlFlow;
import dev.invstream.system.Property;
import dev.invstream.system.Trace;
import dev.invstream.system.TransitionSystem;
import dev.invstream.system.Unrolling;
import dev.invstream.term.Sort;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What is left of a program after {@link LargeSteps}. */
final class Program implements Reduction {
  private final TransitionSystem original;
  private final Encoding encoding;
  private final Annotation annotation;
  private final TransitionSystem reduced;

  Program(TransitionSystem original, Encoding encoding, Annotation annotation) {
    this.original = original;
    this.encoding = encoding;
    this.annotation = annotation;
    reduced = encoding.system(false);
  }

  @Override
  public TransitionSystem system() {
    return reduced;
  }

  @Override
  public TransitionSystem executable() {
    return encoding.system(true);
  }

  @Override
  public int stride() {
    return encoding.edges().stream().mapToInt(edge -> edge.path().size()).max().orElse(1);
  }

  @Override
  public Optional<ControlFlow> controlFlow() {
    return Optional.of(encoding.controlFlow());
  }

  @Override
  public Term lift(Term invariant) {
    return annotation.of(invariant, reduced.inputs());
  }

  @Override
  public Optional<Trace> lift(Trace trace, Solver solver) {
    Unrolling unrolling = new Unrolling(original);
    List<Edge> taken = taken(trace, solver);
    if (taken.size() < trace.steps().size() - 1) {
      return Optional.empty();
    }
    List<Term> relations = new ArrayList<>();
    List<Map<Term, Term>> known = new ArrayList<>(List.of(liveValues(trace.steps().get(0))));
    for (int i = 0; i < taken.size(); i++) {
      for (Edge.Step step : taken.get(i).path()) {
        Term arrival = unrolling.at(encoding.counter().isAt(step.to()), 1);
        relations.add(original.terms().and(step.relation(), arrival));
        known.add(Map.of());
      }
      known.set(relations.size(), liveValues(trace.steps().get(i + 1)));
    }
    return new Completion(original, solver).trace(trace.property(), relations, known);
  }

  /** The edges that the trace takes, all under one meaning of the rigid symbols; or none. */
  private List<Edge> taken(Trace trace, Solver solver) {
    Terms terms = original.terms();
    Unrolling unrolling = new Unrolling(reduced);
    int last = trace.steps().size() - 1;
    Map<Term, Term> known = new HashMap<>();
    List<Term> parts = new ArrayList<>(List.of(reduced.init()));
    Property property = reduced.property(trace.property()).orElseThrow();
    parts.add(unrolling.at(terms.not(((Property.Invariant) property).formula()), last));
    Map<Term, Edge> selectors = new LinkedHashMap<>();
    for (int i = 0; i <= last; i++) {
      int step = i;
      Map<Term, Term> values = trace.steps().get(i);
      values.forEach((variable, value) -> known.put(unrolling.at(variable, step), value));
      Term earlier = terms.bool(false);
      for (Edge edge : i < last ? encoding.edges() : List.<Edge>of()) {
        if (edge.from().equals(location(values))
            && edge.to().equals(location(trace.steps().get(i + 1)))) {
          Term selector = terms.var("taken|" + selectors.size(), Sort.BOOL);
          Term possible = unrolling.at(encoding.relation(edge), i);
          selectors.put(selector, edge);
          parts.add(terms.eq(selector, terms.and(possible, terms.not(earlier))));
          earlier = terms.or(earlier, possible);
        }
      }
      parts.add(i < last ? earlier : terms.bool(true));
    }
    List<Edge> taken = new ArrayList<>();
    new Completion(reduced, solver)
        .solve(
            new Substitution(terms, known).apply(terms.and(parts)),
            model ->
                selectors.keySet().stream()
                    .filter(selector -> model.apply(selector).isTrue())
                    .forEach(selector -> taken.add(selectors.get(selector))));
    return taken;
  }

  private List<Term> location(Map<Term, Term> values) {
    return encoding.counter().current().stream().map(values::get).toList();
  }

  private Map<Term, Term> liveValues(Map<Term, Term> values) {
    Map<Term, Term> live = new HashMap<>(values);
    live.keySet().retainAll(encoding.live().getOrDefault(location(values), Set.of()));
    live.putAll(encoding.counter().valuation(location(values)));
    return live;
  }
}

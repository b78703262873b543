package dev.invstream.domain.quantified;

import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Op;
import dev.invstream.term.Sort;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;

/** Collects the relations of a {@link Vocabulary} from the text of a model. */
final class Harvest {
  /** A formula with more parameters than this, or more nodes, is not made a relation. */
  private static final int MAX_ARITY = 3;

  private static final int MAX_NODES = 60;

  private final TransitionSystem system;
  private final Terms terms;
  private final List<Sort> sorts;
  private final Set<Term> state;
  private final Set<Term> speakable;
  private final FreeVariables free = new FreeVariables();

  /** By their shapes, so that formulas that differ only in their variables' names count once. */
  private final Map<String, Relation> found = new LinkedHashMap<>();

  Harvest(TransitionSystem system) {
    this.system = system;
    terms = system.terms();
    sorts = Vocabulary.sorts(system);
    state = new HashSet<>(system.current());
    speakable = new LinkedHashSet<>(system.current());
    speakable.addAll(system.rigid());
  }

  Vocabulary vocabulary(Vocabulary.Level level) {
    speakable.forEach(symbol -> add(graph(symbol)));
    List<Relation> projected = new ArrayList<>(found.values());
    List<Term> text = new ArrayList<>(List.of(system.trans()));
    system.invariants().forEach(property -> text.add(property.formula()));
    List<Term> parts = Walk.subterms(text);
    if (level.compareTo(Vocabulary.Level.ATOMS) >= 0) {
      parts.stream().filter(Harvest::isNestedAtom).forEach(this::offer);
    }
    if (level.compareTo(Vocabulary.Level.GUARDS) >= 0) {
      for (Term part : parts) {
        if (part.op().isBinder() && !free.of(part).isEmpty()) {
          offer(part);
        }
        if (part.op() == Op.EXISTS && !speakable.containsAll(Walk.variables(part))) {
          guards(part);
        }
      }
    }
    if (level == Vocabulary.Level.PROJECTIONS) {
      projected.stream().filter(each -> each.body().op() == Op.APPLY).forEach(this::project);
    }
    return new Vocabulary(terms, sorts, List.copyOf(found.values()));
  }

  private Term graph(Term symbol) {
    Term value =
        symbol.sort() instanceof Sort.Signature signature
            ? terms.call(
                symbol,
                signature.parameters().stream().map(sort -> terms.bound("X", sort)).toList())
            : symbol;
    return value.sort().isBool() ? value : terms.eq(value, terms.bound("Y", value.sort()));
  }

  private static boolean isNestedAtom(Term term) {
    if (!term.sort().isBool() || (term.op() != Op.APPLY && term.op() != Op.EQ)) {
      return false;
    }
    long nested =
        term.args().stream()
            .filter(arg -> arg.sort() instanceof Sort.Uninterpreted && arg.op() != Op.BOUND)
            .count();
    return nested > (term.op() == Op.EQ ? 1 : 0);
  }

  /** What an action has established stays true of its other parameters, for some value of one. */
  private void guards(Term action) {
    List<Term> parameters = action.args().subList(0, action.args().size() - 1);
    List<Term> guards =
        Walk.conjuncts(action.arg(parameters.size())).stream()
            .filter(part -> speakable.containsAll(Walk.variables(part)))
            .toList();
    for (Term hidden : parameters) {
      Term guard =
          terms.and(guards.stream().filter(each -> free.of(each).contains(hidden)).toList());
      if (free.of(guard).size() > 1 && isMutable(guard)) {
        offer(some(List.of(hidden), guard));
      }
    }
  }

  private void project(Relation relation) {
    for (Term parameter : relation.mutable() ? relation.parameters() : List.<Term>of()) {
      List<Term> others = new ArrayList<>(relation.parameters());
      others.remove(parameter);
      offer(some(List.of(parameter), relation.body()));
      if (others.size() > 1) {
        offer(some(others, relation.body()));
      }
    }
  }

  private Term some(List<Term> hidden, Term body) {
    Map<Term, Term> own = new LinkedHashMap<>();
    hidden.forEach(variable -> own.put(variable, terms.bound("Y", variable.sort())));
    List<Term> operands = new ArrayList<>(own.values());
    operands.add(new Substitution(terms, own).apply(body));
    return terms.apply(Op.EXISTS, operands);
  }

  private void offer(Term body) {
    List<Term> parameters = free.of(body);
    if (parameters.size() <= MAX_ARITY
        && parameters.stream().allMatch(parameter -> sorts.contains(parameter.sort()))
        && Walk.nearest(body, MAX_NODES).size() < MAX_NODES
        && speakable.containsAll(Walk.variables(body))) {
      add(body);
    }
  }

  private void add(Term body) {
    List<Term> parameters = free.of(body);
    found.putIfAbsent(
        shape(body, new HashMap<>()),
        new Relation(
            parameters,
            parameters.stream().map(parameter -> sorts.indexOf(parameter.sort())).toList(),
            body,
            isMutable(body)));
  }

  private boolean isMutable(Term body) {
    return !Collections.disjoint(state, Walk.variables(body));
  }

  private static String shape(Term term, Map<Term, Integer> numbers) {
    if (!term.mentionsBound()) {
      return "#" + term.id();
    } else if (numbers.putIfAbsent(term, numbers.size()) != null) {
      return "@" + numbers.get(term);
    }
    StringJoiner text = new StringJoiner(" ", "(" + term.op() + term.sort(), ")");
    term.args().forEach(arg -> text.add(shape(arg, numbers)));
    return text.toString();
  }
}

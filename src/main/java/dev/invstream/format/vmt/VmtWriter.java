package dev.invstream.format.vmt;

import dev.invstream.format.Names;
import dev.invstream.system.InexpressibleException;
import dev.invstream.system.Property;
import dev.invstream.system.StateVariable;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Op;
import dev.invstream.term.SmtText;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Writes a system as VMT, with one definition for each shared or deeply nested term. */
public final class VmtWriter {
  private final TransitionSystem system;
  private final Terms terms;
  private final Names names = new Names();
  private final Map<Term, String> spelling = new HashMap<>();
  private final StringBuilder text = new StringBuilder();

  private VmtWriter(TransitionSystem system) {
    this.system = system;
    terms = system.terms();
  }

  /** Throws {@link InexpressibleException} for a property that VMT has no annotation for. */
  public static String write(TransitionSystem system) {
    return new VmtWriter(withPortableConstraint(withSingleRecurrences(system))).text();
  }

  /** {@code F G p} takes one formula, so several are watched in turn by extra state. */
  private static TransitionSystem withSingleRecurrences(TransitionSystem system) {
    Terms terms = system.terms();
    List<StateVariable> state = new ArrayList<>(system.state());
    List<Term> init = new ArrayList<>(List.of(system.init()));
    List<Term> trans = new ArrayList<>(List.of(system.trans()));
    List<Property> properties = new ArrayList<>();
    for (Property property : system.properties()) {
      if (!(property instanceof Property.Liveness liveness) || liveness.recurring().size() == 1) {
        properties.add(property);
        continue;
      }
      List<Term> met = new ArrayList<>();
      int first = state.size();
      for (Term formula : liveness.recurring()) {
        state.add(
            new StateVariable(terms.fresh("seen", Sort.BOOL), terms.fresh("seen.next", Sort.BOOL)));
        met.add(terms.or(state.get(state.size() - 1).current(), formula));
      }
      for (int i = 0; i < met.size(); i++) {
        init.add(terms.not(state.get(first + i).current()));
        trans.add(
            terms.eq(
                state.get(first + i).next(), terms.and(met.get(i), terms.not(terms.and(met)))));
      }
      properties.add(new Property.Liveness(property.id(), List.of(terms.and(met))));
    }
    return new TransitionSystem(
        terms,
        state,
        system.inputs(),
        terms.and(init),
        terms.and(trans),
        system.constraint(),
        properties,
        system.hints());
  }

  /**
   * Most checkers ignore {@code assert} and {@code :global}. So rigid constants become frozen state
   * and the constraint becomes a guard on every step and property, which gives the same verdicts.
   */
  private static TransitionSystem withPortableConstraint(TransitionSystem system) {
    Terms terms = system.terms();
    List<StateVariable> state = new ArrayList<>(system.state());
    List<Term> trans = new ArrayList<>(List.of(system.trans(), system.constraint()));
    for (Term constant : system.rigid()) {
      if (!(constant.sort() instanceof Sort.Signature)) {
        state.add(
            new StateVariable(constant, terms.fresh(constant.name() + ".next", constant.sort())));
        trans.add(terms.eq(state.get(state.size() - 1).next(), constant));
      }
    }
    // Other readers allow no input in :init. State that no step binds is as free as an input.
    Set<Term> initial = Walk.variables(system.init());
    List<Term> inputs = new ArrayList<>();
    for (Term input : system.inputs()) {
      if (initial.contains(input)) {
        state.add(new StateVariable(input, terms.fresh(input.name() + ".next", input.sort())));
      } else {
        inputs.add(input);
      }
    }
    List<Property> properties =
        system.properties().stream()
            .map(
                property ->
                    property instanceof Property.Invariant invariant
                        ? new Property.Invariant(
                            property.id(), terms.implies(system.constraint(), invariant.formula()))
                        : property)
            .toList();
    return new TransitionSystem(
        terms,
        state,
        inputs,
        system.init(),
        terms.and(trans),
        terms.bool(true),
        properties,
        system.hints());
  }

  private String text() {
    List<Term> roots = new ArrayList<>(system.formulas());
    roots.addAll(system.hints());
    Set<Term> symbols = new LinkedHashSet<>(system.symbols());
    system.state().forEach(variable -> symbols.add(variable.next()));
    symbols.addAll(Walk.variables(roots));
    List<Term> all = Walk.subterms(Stream.concat(roots.stream(), symbols.stream()).toList());
    all.stream()
        .flatMap(term -> term.sort().uninterpreted().stream())
        .distinct()
        .forEach(sort -> line("(declare-sort " + SmtText.of(sort) + " 0)"));
    for (Term symbol : symbols) {
      spelling.put(symbol, SmtText.symbol(names.claim(symbol.name())));
      line(SmtText.declaration(spell(symbol), symbol.sort(), SmtText::of));
    }
    system.state().forEach(this::pair);
    UnaryOperator<Term> shortened = defineSubterms(all);
    annotate(".init", shortened.apply(system.init()), ":init true");
    annotate(".trans", shortened.apply(system.trans()), ":trans true");
    system.hints().forEach(hint -> annotate(".hint", shortened.apply(hint), ":predicate true"));
    long unused =
        system.properties().stream()
                .map(Property::id)
                .filter(VmtWriter::isIndex)
                .mapToLong(Long::parseLong)
                .max()
                .orElse(-1)
            + 1;
    for (Property property : system.properties()) {
      String index = isIndex(property.id()) ? property.id() : Long.toString(unused++);
      if (property instanceof Property.Invariant invariant) {
        annotate(
            ".property" + index, shortened.apply(invariant.formula()), ":invar-property " + index);
      } else if (property instanceof Property.Liveness liveness) {
        annotate(
            ".property" + index,
            terms.not(shortened.apply(liveness.recurring().get(0))),
            ":live-property " + index);
      } else {
        throw new InexpressibleException(
            "property " + property.id() + " is of a temporal kind that is not kept");
      }
    }
    return text.toString();
  }

  private static boolean isIndex(String id) {
    return Character.isDigit(id.charAt(0));
  }

  private void pair(StateVariable variable) {
    String subject = spell(variable.current());
    Sort sort = variable.current().sort();
    StringJoiner parameters = new StringJoiner(" ", "(", ")");
    if (sort instanceof Sort.Signature function) {
      StringJoiner call = new StringJoiner(" ", "(", ")").add(subject);
      for (Sort parameter : function.parameters()) {
        String name = names.claim("x");
        parameters.add("(" + name + " " + SmtText.of(parameter) + ")");
        call.add(name);
      }
      subject = call.toString();
      sort = function.result();
    }
    line(
        "(define-fun "
            + names.claim(".state")
            + " "
            + parameters
            + " "
            + SmtText.of(sort)
            + " (! "
            + subject
            + " :next "
            + spell(variable.next())
            + "))");
  }

  /** Defines every closed compound term, and returns the map from terms to their names. */
  private UnaryOperator<Term> defineSubterms(List<Term> all) {
    Map<Term, Term> named = new HashMap<>();
    for (Term term : all) {
      Term shallow =
          terms.rebuild(
              term, term.args().stream().map(arg -> named.getOrDefault(arg, arg)).toList());
      // A constant array stays in place, because some solvers want its element to be a literal.
      if (term.args().isEmpty() || term.mentionsBound() || term.op() == Op.CONST_ARRAY) {
        named.put(term, shallow);
        continue;
      }
      Term name = terms.var("defined|" + term.id(), term.sort());
      spelling.put(name, names.claim(".def_" + spelling.size()));
      named.put(term, name);
      line(
          "(define-fun "
              + spell(name)
              + " () "
              + SmtText.of(term.sort())
              + " "
              + spell(shallow)
              + ")");
    }
    return term -> named.getOrDefault(term, term);
  }

  private void annotate(String name, Term formula, String attribute) {
    line(
        "(define-fun "
            + names.claim(name)
            + " () Bool (! "
            + spell(formula)
            + " "
            + attribute
            + "))");
  }

  private String spell(Term term) {
    return SmtText.of(
        term, variable -> Objects.requireNonNull(spelling.get(variable)), SmtText::of);
  }

  private void line(String command) {
    text.append(command).append('\n');
  }
}

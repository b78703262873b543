package dev.invstream.system;

import dev.invstream.term.Op;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.UnaryOperator;

/**
 * Extra state that turns a liveness property into an invariant. A liveness proof is a certificate
 * for the product of the model and a monitor. The monitor's variables are named with a leading
 * {@code #}, repeated until no name of the model starts that way.
 */
public sealed interface Monitor {
  /** The system with the monitor's state, and one invariant that has the property's id. */
  TransitionSystem product(TransitionSystem system, Property.Liveness property);

  /**
   * Liveness to safety: saves a state at some step, and fails on meeting it again after seeing all
   * recurring formulas. A failure is a lasso; the absence of one is a proof only if the state is
   * finite.
   */
  record Lasso() implements Monitor {
    @Override
    public TransitionSystem product(TransitionSystem system, Property.Liveness property) {
      Terms terms = system.terms();
      Product product = new Product(system);
      Term save = product.input("save");
      Term saved = product.flag("saved", old -> terms.or(old, save));
      List<Term> closes = new ArrayList<>(List.of(saved));
      for (Term variable : system.current()) {
        StateVariable copy = product.variable("copy " + variable.name(), variable.sort());
        product.trans.add(
            variable.sort() instanceof Sort.Signature
                ? terms.ite(
                    saved, terms.eq(copy.next(), copy.current()), terms.eq(copy.next(), variable))
                : terms.eq(copy.next(), terms.ite(saved, copy.current(), variable)));
        closes.add(terms.eq(copy.current(), variable));
      }
      for (int i = 0; i < property.recurring().size(); i++) {
        Term now = terms.and(terms.or(saved, save), property.recurring().get(i));
        closes.add(product.flag("seen" + i, old -> terms.or(old, now)));
      }
      return product.build(property, terms.not(terms.and(closes)));
    }

    /** The lasso in a counterexample of the product. */
    public Trace lasso(TransitionSystem system, Trace trace) {
      Term save = new Product(system).input("save");
      List<Map<Term, Term>> steps = trace.steps().subList(0, trace.steps().size() - 1);
      int loop = 0;
      while (loop < steps.size() - 1 && steps.get(loop).get(save) != system.terms().bool(true)) {
        loop++;
      }
      int listed = loop;
      for (Trace.Repeat repeat : trace.repeats()) {
        loop += repeat.after() <= listed ? Math.toIntExact(repeat.count()) : 0;
      }
      return new Trace(trace.property(), steps, OptionalInt.of(loop), trace.repeats())
          .restrictedTo(system.variables());
    }
  }

  /**
   * K-liveness: counts the rounds in which every recurring formula was seen. If no run has more
   * than {@code bound} of them, none has infinitely many.
   */
  record Counter(long bound) implements Monitor {
    @Override
    public TransitionSystem product(TransitionSystem system, Property.Liveness property) {
      Terms terms = system.terms();
      Product product = new Product(system);
      List<Term> recurring = property.recurring();
      List<Term> met = new ArrayList<>(recurring);
      for (int i = 0; i < met.size() && met.size() > 1; i++) {
        met.set(i, terms.or(product.named("seen" + i, Sort.BOOL), met.get(i)));
      }
      Term round = terms.and(met);
      for (int i = 0; i < met.size() && met.size() > 1; i++) {
        Term next = terms.and(met.get(i), terms.not(round));
        product.flag("seen" + i, old -> next);
      }
      StateVariable count = product.variable("count", Sort.INT);
      product.init.add(terms.eq(count.current(), terms.integer(0)));
      product.trans.add(
          terms.eq(
              count.next(),
              terms.ite(
                  round, terms.apply(Op.ADD, count.current(), terms.integer(1)), count.current())));
      return product.build(property, terms.le(count.current(), terms.integer(bound)));
    }
  }

  /** A product under construction. */
  final class Product {
    private final TransitionSystem system;
    private final String prefix;
    private final List<StateVariable> state;
    private final List<Term> inputs;
    private final List<Term> init;
    private final List<Term> trans;

    private Product(TransitionSystem system) {
      this.system = system;
      state = new ArrayList<>(system.state());
      inputs = new ArrayList<>(system.inputs());
      init = new ArrayList<>(List.of(system.init()));
      trans = new ArrayList<>(List.of(system.trans()));
      StringBuilder unused = new StringBuilder("#");
      for (Term symbol : system.symbols()) {
        while (symbol.name().startsWith(unused.toString())) {
          unused.append('#');
        }
      }
      prefix = unused.toString();
    }

    private Term named(String name, Sort sort) {
      return system.terms().var(prefix + name, sort);
    }

    private Term input(String name) {
      inputs.add(named(name, Sort.BOOL));
      return named(name, Sort.BOOL);
    }

    private StateVariable variable(String name, Sort sort) {
      StateVariable variable = new StateVariable(named(name, sort), named(name + "|next", sort));
      state.add(variable);
      return variable;
    }

    /** A Boolean that starts false. */
    private Term flag(String name, UnaryOperator<Term> update) {
      StateVariable flag = variable(name, Sort.BOOL);
      init.add(system.terms().not(flag.current()));
      trans.add(system.terms().eq(flag.next(), update.apply(flag.current())));
      return flag.current();
    }

    private TransitionSystem build(Property property, Term invariant) {
      Terms terms = system.terms();
      List<Term> hints = new ArrayList<>(system.hints());
      hints.addAll(((Property.Liveness) property).recurring());
      return new TransitionSystem(
          terms,
          state,
          inputs,
          terms.and(init),
          terms.and(trans),
          system.constraint(),
          List.of(new Property.Invariant(property.id(), invariant)),
          hints);
    }
  }
}

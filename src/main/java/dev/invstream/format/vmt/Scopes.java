package dev.invstream.format.vmt;

import dev.invstream.format.smt.Annotation;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import dev.invstream.format.InputException;
import java.util.Map;
import dev.invstream.term.Op;
import java.util.Set;
import dev.invstream.format.Source;
import dev.invstream.term.Term;
import dev.invstream.term.Walk;
  /** Checks that a formula mentions only what its annotation allows. */
  final class Scopes {
 private final Source source;
 private final Set<Term> nextSymbols;
    private final Map<Term, Set<Term>> special = new HashMap<>();

Scopes(Source source, Set<Term> nextSymbols) {
this.source = source;
this.nextSymbols = nextSymbols;
}


    /** The free bound variables and temporal operators in a term, and one next-state symbol. */
    private Set<Term> special(Term root) {
      return Walk.fold(
          root,
          special,
          (term, below) -> {
            if (term.op() == Op.BOUND || nextSymbols.contains(term) || isTemporal(term)) {
              return Set.of(term);
            }
            Set<Term> found = Set.of();
            for (Set<Term> part : below) {
              found = found.isEmpty() ? part : union(found, part);
            }
            if (term.op().isBinder()) {
              found = new HashSet<>(found);
              term.args().subList(0, below.size() - 1).forEach(found::remove);
            }
            return found;
          });
    }

    private Set<Term> union(Set<Term> found, Set<Term> more) {
      Set<Term> all = found;
      for (Term term : more) {
        if (!all.contains(term)
            && !(nextSymbols.contains(term) && !Collections.disjoint(nextSymbols, all))) {
          all = new HashSet<>(all);
          all.add(term);
        }
      }
      return all;
    }

    private static boolean isTemporal(Term term) {
      return term.isVar() && term.name().endsWith("|");
    }

    boolean mentionsNext(Term formula) {
      return !Collections.disjoint(nextSymbols, special(formula));
    }

    boolean isPredicate(Term term) {
      return term.sort().isBool() && special(term).isEmpty();
    }

    Term stepFormula(Annotation annotation) throws InputException {
      for (Term term : special(annotation.subject().term())) {
        if (!nextSymbols.contains(term)) {
          throw source.error(annotation.keyword().offset(),
              isTemporal(term)
                  ? "a temporal operator may stand only in an :ltl-property"
                  : "the annotated term depends on a parameter or a quantified variable");
        }
      }
      return annotation.subject().term();
    }

    Term stateFormula(Annotation annotation) throws InputException {
      Term formula = stepFormula(annotation);
      if (mentionsNext(formula)) {
        throw source.error(annotation.keyword().offset(),
            "a "
                + annotation.keyword().text()
                + " term must not mention the next-state symbol "
                + Source.quote(special(formula).iterator().next().name()));
      }
      return formula;
    }
  }

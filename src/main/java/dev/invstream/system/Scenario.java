package dev.invstream.system;

import dev.invstream.term.Op;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * A run of one finite instance of a model with declared sorts.
 *
 * @param elements for each sort, new constants that name all its elements
 * @param states for each step, the ground literals that hold; of a function, only the equations
 * @param moves those between the steps
 */
public record Scenario(Map<Sort, List<Term>> elements, List<List<Term>> states, List<Move> moves) {
  /**
   * An action that is taken.
   *
   * @param name empty if the model gives none
   * @param formula the action with the arguments in place
   */
  public record Move(String name, Map<Term, Term> arguments, Term formula) {}

  /** What it says of a step and of the move from there. */
  public Term claim(Terms terms, int step) {
    List<Term> claims = new ArrayList<>(states.get(step));
    if (step < moves.size()) {
      claims.add(moves.get(step).formula());
    }
    for (List<Term> all : step == 0 ? elements.values() : List.<List<Term>>of()) {
      Term any = terms.bound("x", all.get(0).sort());
      claims.add(
          terms.apply(
              Op.FORALL, any, terms.or(all.stream().map(one -> terms.eq(any, one)).toList())));
      for (int i = 0; i < all.size(); i++) {
        for (Term other : all.subList(0, i)) {
          claims.add(terms.not(terms.eq(other, all.get(i))));
        }
      }
    }
    return terms.and(claims);
  }
}

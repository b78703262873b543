package dev.invstream.engine.absint;

import dev.invstream.domain.Domain;
import dev.invstream.term.Term;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/**
 * One run of the iteration.
 *
 * @param layouts how each location is analysed; asked when it is first reached, so that it can draw
 *     on what earlier stages found
 * @param phases how many disjuncts a cell may have, one for each way into it
 * @param role what else happens in it
 * @param worthwhile asked when its turn comes
 */
record Stage(
    String name,
    Function<List<Term>, Layout> layouts,
    int phases,
    Role role,
    BooleanSupplier worthwhile) {
  /** A location has a cell of the domain for each valuation of the splitters. */
  record Layout(List<Term> splitters, Domain domain) {}

  /** What a stage does beside finding its fixpoint. */
  enum Role {
    /** It comes before sampling, to start the stream early. */
    SURVEY,
    /** It tests the samples' hull at once, so that what is inductive there is published early. */
    CHOSEN,
    /** So does this. A descending pass follows, and what it loses of the hull is conjectured. */
    BASIS,
    /** Nothing. */
    REFINEMENT
  }
}

package dev.invstream.domain.quantified;

import dev.invstream.term.Term;
import java.util.List;

/**
 * A formula about one state, which clauses use as an atom. A function is the relation between its
 * arguments and its value. A body with quantifiers is how a clause gets an alternation.
 *
 * @param sorts those of the parameters, by their positions in the vocabulary
 * @param mutable whether it speaks of the state
 */
public record Relation(List<Term> parameters, List<Integer> sorts, Term body, boolean mutable) {}

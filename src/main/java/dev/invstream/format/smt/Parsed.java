package dev.invstream.format.smt;

import dev.invstream.term.Term;
import java.util.Set;

/**
 * A term as it was read.
 *
 * @param mentions the declared symbols in its text, even those that simplify away; kept only by a
 *     reader that was asked to
 */
public record Parsed(Term term, Set<Term> mentions) {}

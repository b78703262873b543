package dev.invstream.engine.absint;

import dev.invstream.domain.Library;
import dev.invstream.engine.absint.features.DomainSpec;
import dev.invstream.term.Term;
import java.util.List;
import java.util.Set;

/**
 * What the user chose for the abstract interpreter.
 *
 * @param domains their reduced product is used; if empty, stages chosen by the model
 * @param automatic whether to partition on the model's own predicates
 * @param predicates to partition on, all at once
 */
public record Settings(
    Set<DomainSpec> domains, boolean automatic, List<Term> predicates, Library library) {}

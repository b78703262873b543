package dev.invstream.engine;

import dev.invstream.system.Certificate;
import dev.invstream.system.Property;
import dev.invstream.term.Term;
import java.util.ArrayList;
import java.util.List;

/**
 * A formula over current state and inputs that is {@code k}-inductive together with its batch,
 * given the earlier lemmas and {@link Problem#assumption}.
 */
public record Lemma(Term formula, int k) {
  /** The certificate of a formula that is {@code k}-inductive given these lemmas. */
  public static Certificate certificate(
      Context context, Property.Invariant property, List<Lemma> lemmas, Term invariant, int k) {
    List<Term> parts = new ArrayList<>(lemmas.stream().map(Lemma::formula).toList());
    parts.add(invariant);
    return new Certificate(
        property.id(),
        context.terms().and(parts),
        Math.max(k, lemmas.stream().mapToInt(Lemma::k).max().orElse(1)));
  }
}

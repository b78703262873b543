package dev.invstream.engine.absint.features;

import dev.invstream.domain.Domain;
import dev.invstream.domain.Library;
import dev.invstream.term.Term;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * A domain as a row of {@link Domains}.
 *
 * @param name as {@code --domain} and the stream spell it
 * @param suits whether a model gets stages of it without the user asking
 * @param dimensions the terms over the state that it tracks; points give a value to any such term
 */
public record DomainSpec(
    String name,
    Predicate<Features> suits,
    Function<Features, List<Term>> dimensions,
    Factory factory) {
  /** Makes the domain for one location. */
  @FunctionalInterface
  public interface Factory {
    /** The factors of a product, over those of the dimensions that matter there. */
    List<Domain> over(List<Term> dimensions, Features features, Library library);
  }
}

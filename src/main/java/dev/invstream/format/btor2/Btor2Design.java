package dev.invstream.format.btor2;

import dev.invstream.format.Design;
import dev.invstream.system.Trace;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Term;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A BTOR2 model.
 *
 * @param initial the value of each state with an init line
 * @param driven the states with a next line
 * @param names the file's name for each state and input that has one
 */
record Btor2Design(
    TransitionSystem system,
    Map<Term, Term> initial,
    Set<Term> driven,
    Map<Term, String> names,
    Map<String, String> labels,
    Term simulatorAgrees)
    implements Design {

  @Override
  public Format format() {
    return Format.BTOR2;
  }

  @Override
  public Optional<String> witness(Trace trace) {
    return Optional.of(new Btor2Witness(this, trace).text());
  }
}

package dev.invstream.engine.conjecture;

import dev.invstream.engine.Allowance;
import dev.invstream.engine.Context;
import dev.invstream.engine.Engine;
import dev.invstream.engine.Goals;
import dev.invstream.system.Certificate;
import dev.invstream.system.Property;
import dev.invstream.system.Trace;
import dev.invstream.term.Term;
import java.util.List;

/** One conjecture as an engine's only goal. A proof becomes lemmas, a counterexample new points. */
final class Attempt implements Goals {
  private final Context outer;
  private final Property.Invariant goal;
  private boolean settled;

  private Attempt(Context outer, Term conjecture) {
    this.outer = outer;
    goal = new Property.Invariant("conjecture", conjecture);
  }

  /** Whether the engine proved or refuted the conjecture. Its proofs must be 1-inductive. */
  static boolean settles(Context outer, Engine engine, Term conjecture, long queries, long millis) {
    Attempt attempt = new Attempt(outer, conjecture);
    try (Allowance allowance = new Allowance(outer.resources(), queries, millis)) {
      engine.run(new Context(outer.problem(), outer.lemmas(), attempt, allowance));
    } catch (Allowance.Spent e) {
      outer.resources().count("conjecture_attempts_cut", 1);
    }
    return attempt.settled;
  }

  @Override
  public List<Property.Invariant> open() {
    outer.resources().checkpoint();
    return settled ? List.of() : List.of(goal);
  }

  @Override
  public boolean prove(Certificate certificate) {
    settled = true;
    outer.resources().count("conjectures_proved", 1);
    outer.lemmas().publishNew(certificate.invariant(), 1, "ic3");
    return true;
  }

  @Override
  public boolean refute(Trace trace) {
    settled = true;
    outer.resources().count("conjectures_refuted", 1);
    outer.lemmas().reach(trace.restrictedTo(outer.system().current()).steps());
    return true;
  }

  @Override
  public void giveUp(String reason) {}
}

package dev.invstream.engine.cells;

import dev.invstream.engine.Context;
import dev.invstream.engine.Engine;
import dev.invstream.engine.absint.Settings;
import dev.invstream.system.Property;
import dev.invstream.system.TransitionSystem;

/**
 * Facts about all cells of arrays. The abstract interpreter and IC3 on gates run on the {@link
 * CellSystem}, and {@link IndexedIc3} combines their facts with predicates from the system. Each
 * attempt gets a time, which grows from round to round.
 *
 * <p>Quantified facts go to the stream and into certificates, but not to the other engines, whose
 * queries stay free of quantifiers.
 */
public final class Cells implements Engine {
  private final Settings settings;

  public Cells(Settings settings) {
    this.settings = settings;
  }

  /** Whether the system has arrays whose cells this engine can speak of. */
  public static boolean suits(TransitionSystem system) {
    return !Indices.sorts(system).isEmpty();
  }

  @Override
  public void run(Context context) {
    Attempts attempts = new Attempts(context, settings);
    if (context.goals().open().isEmpty()) {
      attempts.stream();
      return;
    }
    long millis = Tuning.USED.firstMillis();
    for (int round = 0; round < Tuning.USED.rounds(); round++) {
      int seen = context.lemmas().size();
      boolean cut = false;
      for (Property.Invariant property : context.goals().open()) {
        cut |= attempts.prove(property, millis);
      }
      if (cut) {
        millis *= Tuning.USED.growth();
      } else if (!context.awaitLemmas(seen)) {
        break;
      } else {
        context.resources().yieldShare();
      }
    }
    context.goals().giveUp("the facts found about array cells do not prove it");
  }
}

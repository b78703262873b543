package dev.invstream.engine.word;

import dev.invstream.engine.Budget;
import dev.invstream.engine.Context;
import dev.invstream.engine.Engine;
import dev.invstream.engine.Lemma;
import dev.invstream.engine.Publisher;
import dev.invstream.engine.Replay;
import dev.invstream.system.Property;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import dev.invstream.term.Walk;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * IC3 for all open properties in one sequence of frames. The frames start from the stream and keep
 * taking its lemmas, and those of their own that turn out inductive go into it.
 */
public final class Ic3 implements Engine {
  @Override
  public void run(Context context) {
    if (context.system().formulas().stream().anyMatch(Term::mentionsBound)) {
      context.goals().giveUp("IC3 does not handle quantifiers");
      return;
    }
    try (Publisher publisher = new Publisher(context)) {
      new Search(context, publisher).run();
    } catch (Frames.Undecided e) {
      context.goals().giveUp(String.valueOf(e.getMessage()));
    } catch (Projection.Unprojectable e) {
      context.goals().giveUp("a model has a value that cannot be written as a term");
    }
  }

  /** States that lead to a bad one, and must be shown absent from a frame. */
  private record Obligation(List<Term> cube, int frame, int depth, @Nullable Obligation successor) {
    Obligation at(int other) {
      return new Obligation(cube, other, depth, successor);
    }
  }

  private static final class Search {

    private final Context context;
    private final Terms terms;
    private final Publisher publisher;
    private final Frames frames;
    private final Generalizer generalizer;
    private final ConvexClosure closure;
    private long nextPromotion;

    Search(Context context, Publisher publisher) {
      this.context = context;
      this.publisher = publisher;
      terms = context.terms();
      frames = new Frames(context);
      generalizer = new Generalizer(terms, frames);
      closure = new ConvexClosure(terms);
    }

    void run() {
      do {
        for (Property.Invariant property : context.goals().open()) {
          Term bad = terms.not(property.formula());
          frames.refresh();
          while (context.goals().open().contains(property)
              && frames.meets(frames.top(), List.of(bad))) {
            if (!block(property, frames.around(bad))) {
              return;
            }
          }
        }
        frames.extend();
      } while (propagate());
    }

    /** Blocks the cube in the top frame or refutes the property. False if it could do neither. */
    private boolean block(Property.Invariant property, List<Term> bad) {
      PriorityQueue<Obligation> queue =
          new PriorityQueue<>(
              Comparator.comparingInt(Obligation::frame)
                  .thenComparingInt(obligation -> -obligation.depth()));
      queue.add(new Obligation(bad, frames.top(), 0, null));
      while (!queue.isEmpty()) {
        Obligation obligation = queue.remove();
        List<Term> cube = obligation.cube();
        int frame = obligation.frame();
        frames.refresh();
        if (frame == 0 || frames.meetsInit(cube)) {
          return Replay.refute(
              context,
              property,
              Stream.iterate(obligation, Objects::nonNull, Obligation::successor)
                  .map(step -> terms.and(step.cube()))
                  .toList());
        }
        int highest = frame;
        if (frames.meets(frame, cube)) {
          if (!frames.isBlocked(cube, frame, true)) {
            queue.add(
                new Obligation(
                    frames.predecessor(cube), frame - 1, obligation.depth() + 1, obligation));
            queue.add(obligation);
            continue;
          }
          highest = learn(cube, frame, true);
        }
        if (highest < frames.top()) {
          queue.add(obligation.at(highest + 1));
        }
      }
      return true;
    }

    /** After a blocked query: learns a lemma, and returns the highest frame that has it. */
    private int learn(List<Term> blocked, int frame, boolean conjecturing) {
      List<Term> cube = generalizer.generalize(blocked, frame);
      int highest = frame;
      while (highest < frames.top() && frames.isBlocked(cube, highest + 1, true)) {
        highest++;
      }
      frames.exclude(cube, highest);
      context.resources().count("ic3_lemmas", 1);
      for (List<Term> hull : conjecturing ? closure.conjectures(cube) : List.<List<Term>>of()) {
        if (!frames.meetsInit(hull) && frames.isBlocked(hull, highest, true)) {
          context.resources().count("ic3_hulls", 1);
          learn(hull, highest, false);
          break;
        }
      }
      return highest;
    }

    /** Pushes lemmas on. False when two frames have become equal, which ends the search. */
    private boolean propagate() {
      for (int frame = 1; frame < frames.top(); frame++) {
        frames.refresh();
        for (List<Term> cube : List.copyOf(frames.at(frame))) {
          if (frames.at(frame).contains(cube) && frames.isBlocked(cube, frame + 1, false)) {
            frames.exclude(cube, frame + 1);
          }
        }
        if (frames.at(frame).isEmpty()) {
          Term invariant = terms.and(clausesFrom(frame + 1));
          context
              .goals()
              .open()
              .forEach(
                  property ->
                      context
                          .goals()
                          .prove(
                              Lemma.certificate(
                                  context,
                                  property,
                                  frames.lemmas(),
                                  terms.and(invariant, property.formula()),
                                  1)));
          return false;
        }
      }
      promote();
      return true;
    }

    private void promote() {
      long start = context.resources().workMillis();
      if (start >= nextPromotion) {
        Set<Term> state = new HashSet<>(context.system().current());
        List<Term> candidates =
            clausesFrom(frames.top()).stream()
                .filter(clause -> state.containsAll(Walk.variables(clause)))
                .toList();
        if (publisher.offer(
            candidates, 1, "ic3", new Budget(context, 50 + start / Tuning.USED.promotionShare()))) {
          publisher.tryProperties();
        }
        nextPromotion =
            start + Tuning.USED.promotionShare() * (context.resources().workMillis() - start);
      }
    }

    private List<Term> clausesFrom(int frame) {
      return IntStream.rangeClosed(frame, frames.top())
          .mapToObj(frames::at)
          .flatMap(List::stream)
          .map(frames::clause)
          .toList();
    }
  }
}

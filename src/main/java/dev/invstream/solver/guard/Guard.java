package dev.invstream.solver.guard;

import dev.invstream.solver.Answer;
import dev.invstream.solver.Backend;
import dev.invstream.solver.BackendException;
import dev.invstream.solver.IncrementalSolver;
import dev.invstream.solver.Solver;
import dev.invstream.term.Op;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** A back end that is given only what it gets right, and is replaced when it breaks down. */
public final class Guard extends Replaying {
  private final Rewriter rewriter;
  private final FloorSplits splitter;

  /** Definitions and splits, which hold in every scope. */
  private final List<Term> lemmas = new ArrayList<>();

  /** How many lemmas the back end has, and had when each scope was opened. */
  private int given;

  private final Deque<Integer> givenOutside = new ArrayDeque<>();
  private boolean hasFloors;
  private boolean splitting;

  private Guard(Terms terms, Supplier<Backend> maker) {
    super(maker);
    rewriter = new Rewriter(terms, lemmas::add);
    splitter = new FloorSplits(terms);
  }

  public static Solver solver(Terms terms, Supplier<Backend> maker) {
    return new IncrementalSolver(terms, new Guard(terms, maker));
  }

  @Override
  public void add(Term formula) {
    Term image = rewriter.rewrite(formula);
    hasFloors |= image.mentions(Op.TO_INT);
    giveLemmas();
    super.add(image);
  }

  private void giveLemmas() {
    for (; given < lemmas.size(); given++) {
      super.add(lemmas.get(given));
    }
  }

  @Override
  public void push() {
    givenOutside.push(given);
    super.push();
  }

  @Override
  public void pop() {
    given = givenOutside.pop();
    super.pop();
  }

  @Override
  public Answer check(List<Term> literals, long limitMillis) {
    if (rewriter.mayCoverALargeIndex()) {
      throw new BackendException("there are too many stores into different constant arrays", null);
    }
    long left = limitMillis;
    if (hasFloors && !splitting) {
      long plain = Math.min(left, Tuning.DEFAULT.plainMillis());
      Answer answer = checkWithin(literals, plain);
      splitting = answer == Answer.UNKNOWN;
      left -= plain;
      if (!splitting || left <= 0) {
        return answer;
      }
      // The branches and cuts of a search that was running away would lead the next one astray.
      discard();
    }
    if (splitting) {
      lemmas.addAll(splitter.of(inForce()));
      giveLemmas();
    }
    return super.check(literals, left);
  }

  /** A solver on a pipe is ended when its time is up, which is not an error here. */
  private Answer checkWithin(List<Term> literals, long limitMillis) {
    try {
      return super.check(literals, limitMillis);
    } catch (BackendException e) {
      return Answer.UNKNOWN;
    }
  }

  @Override
  public Optional<Term> value(Term term) {
    return super.value(rewriter.withoutRoots(term));
  }
}

package dev.invstream.engine.cells;

import dev.invstream.term.Comparison;
import dev.invstream.term.Op;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * IC3 over predicates about arbitrary cells (indexed predicates, after Lahiri and Bryant). An
 * obligation says that some cell satisfies a cube, and a clause speaks of all cells. A predecessor
 * has one cube for each cell that the step reads, and to block any of them blocks the step.
 */
final class IndexedIc3 {
  private final Terms terms;
  private final Queries queries;
  private final List<Term> predicates;
  private final List<Term> facts;

  /** Each excluded cube, with the highest frame that excludes it. */
  private final Map<List<Term>, Integer> excluded;

  private final Map<List<Term>, Term> clauses = new HashMap<>();

  /** Cubes that could not be blocked, with the lowest such frame. */
  private final Map<Obligation, Integer> failed = new HashMap<>();

  /**
   * A cube to block.
   *
   * @param switches how often the search below it may turn to another cell. Without a bound, each
   *     step back would multiply the cubes whose origin is sought.
   */
  private record Obligation(List<Term> cube, int switches) {}

  /**
   * A search that goes on where earlier ones with the same indices stopped.
   *
   * @param facts are known to hold for all indices
   * @param excluded the frames so far, which it extends
   */
  IndexedIc3(
      Terms terms,
      Queries queries,
      List<Term> predicates,
      List<Term> facts,
      Map<List<Term>, Integer> excluded) {
    this.excluded = excluded;
    this.terms = terms;
    this.queries = queries;
    this.predicates = predicates;
    this.facts = facts;
  }

  /** Few facts that are inductive and imply the claim; empty if the predicates give none. */
  Optional<List<Term>> run() {
    for (int top = 1; ; top++) {
      queries.refresh();
      while (queries.canFail(frame(top))) {
        if (!blockAny(queries.state().cubes(predicates), top)) {
          return Optional.empty();
        }
        queries.refresh();
      }
      for (int frame = 1; frame <= top; frame++) {
        for (List<Term> cube : List.copyOf(excluded.keySet())) {
          if (Objects.equals(excluded.get(cube), frame) && !queries.canEnter(frame(frame), cube)) {
            excluded.put(cube, frame + 1);
          }
        }
        if (!excluded.containsValue(frame)) {
          List<Term> inductive = frame(frame);
          return Optional.of(
              queries.canFail(inductive)
                  ? inductive
                  : queries.support(queries.state().needed(inductive), inductive));
        }
      }
    }
  }

  private List<Term> frame(int frame) {
    List<Term> all = new ArrayList<>(facts);
    excluded.forEach(
        (cube, highest) -> {
          if (highest >= frame) {
            all.add(clause(cube));
          }
        });
    return all;
  }

  /** An implication whose conclusion speaks of the cells. */
  private Term clause(List<Term> cube) {
    return clauses.computeIfAbsent(
        cube,
        literals -> {
          List<Term> premises = new ArrayList<>();
          List<Term> conclusions = new ArrayList<>();
          for (Term literal : literals) {
            boolean cell = literal.mentions(Op.SELECT);
            Term part = cell ? terms.not(literal) : literal;
            (cell ? conclusions : premises)
                .add(Comparison.of(part).map(found -> found.toTerm(terms)).orElse(part));
          }
          return terms.implies(terms.and(premises), terms.or(conclusions));
        });
  }

  private boolean blockAny(List<List<Term>> cubes, int frame) {
    for (int switches = 0; switches <= Tuning.USED.switches(); switches++) {
      for (List<Term> cube : cubes) {
        if (block(new Obligation(cube, switches), frame)) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean block(Obligation obligation, int frame) {
    List<Term> cube = obligation.cube();
    if (failed.getOrDefault(obligation, Integer.MAX_VALUE) <= frame) {
      return false;
    }
    boolean hopeful = queries.notInitial(cube).isPresent();
    while (hopeful) {
      Optional<List<Term>> core = unentered(cube, frame);
      if (core.isPresent()) {
        learn(generalize(withoutInitial(core.get(), cube), frame), frame);
        return true;
      }
      hopeful = frame > 1 && blockPredecessor(obligation.switches(), frame - 1);
    }
    failed.put(obligation, frame);
    return false;
  }

  private boolean blockPredecessor(int switches, int frame) {
    List<List<Term>> cubes = queries.step().cubes(predicates).stream().distinct().toList();
    return block(new Obligation(cubes.get(0), switches), frame)
        || (switches > 0
            && cubes.stream()
                .skip(1)
                .anyMatch(other -> block(new Obligation(other, switches - 1), frame)));
  }

  private Optional<List<Term>> unentered(List<Term> cube, int frame) {
    if (frame == 1) {
      return queries.unenteredAtFirst(cube);
    }
    List<Term> before = frame(frame - 1);
    before.add(clause(cube));
    return queries.unentered(before, cube);
  }

  /** The part, with as much of the cube as keeps the initial states out. */
  private List<Term> withoutInitial(List<Term> part, List<Term> cube) {
    if (part.size() == cube.size() || queries.notInitial(part).isPresent()) {
      return part;
    }
    List<Term> apart = queries.notInitial(cube).orElse(cube);
    return cube.stream().filter(each -> part.contains(each) || apart.contains(each)).toList();
  }

  /** The later predicates are the more far-fetched, so their literals are dropped first. */
  private List<Term> generalize(List<Term> blocked, int frame) {
    List<Term> cube = blocked;
    for (int i = blocked.size() - 1; i >= 0; i--) {
      List<Term> smaller = new ArrayList<>(cube);
      if (smaller.remove(blocked.get(i)) && queries.notInitial(smaller).isPresent()) {
        cube = unentered(smaller, frame).map(core -> withoutInitial(core, smaller)).orElse(cube);
      }
    }
    return cube;
  }

  private void learn(List<Term> cube, int frame) {
    excluded
        .entrySet()
        .removeIf(other -> other.getValue() <= frame && other.getKey().containsAll(cube));
    excluded.merge(cube, frame, Math::max);
  }
}

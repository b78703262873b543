package dev.invstream.domain;

import dev.invstream.term.Term;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Groups related dimensions into small packs, since relational domains are costly in large ones.
 */
public final class Packs {

  private final List<Set<Term>> relations;

  /**
   * Each relation is the dimensions that one atom of the model mentions, the most telling first.
   */
  public Packs(List<Set<Term>> relations) {
    this.relations = relations;
  }

  /** Packs of at most {@code size} of the dimensions; all in one if they fit. */
  public List<List<Term>> of(List<Term> dimensions, int size) {
    if (dimensions.size() <= size) {
      return dimensions.isEmpty() ? List.of() : List.of(dimensions);
    }
    Set<Term> wanted = new HashSet<>(dimensions);
    List<List<Term>> groups =
        relations.stream()
            .map(relation -> relation.stream().filter(wanted::contains).toList())
            .filter(group -> !group.isEmpty() && group.size() <= size)
            .distinct()
            .toList();
    List<List<Term>> packs = new ArrayList<>();
    for (List<Term> seed : groups) {
      if (packs.size() < Tuning.DEFAULT.packs()
          && packs.stream().noneMatch(pack -> pack.containsAll(seed))) {
        List<Term> pack = grow(seed, groups, size);
        if (pack.size() > 1) {
          packs.add(pack);
        }
      }
    }
    return packs;
  }

  /** Adds the groups that touch the pack, nearest first, while they fit. */
  private static List<Term> grow(List<Term> seed, List<List<Term>> groups, int size) {
    List<Term> pack = new ArrayList<>(seed);
    for (int i = 0; i < pack.size() && pack.size() < size; i++) {
      for (List<Term> group : groups) {
        if (group.contains(pack.get(i))) {
          List<Term> extra = group.stream().filter(dimension -> !pack.contains(dimension)).toList();
          pack.addAll(pack.size() + extra.size() <= size ? extra : List.of());
        }
      }
    }
    Collections.sort(pack);
    return pack;
  }
}

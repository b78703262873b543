package dev.invstream.pass;

import dev.invstream.system.Definitions;
import dev.invstream.system.Property;
import dev.invstream.system.TransitionSystem;
import dev.invstream.term.Term;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Groups properties by their cones of influence, so that each group can be reduced by itself. */
public final class Cones {
  private Cones() {}

  private record Cone(Set<Term> variables, boolean nonLinear) {
    /**
     * The fraction of the smaller one that lies in the larger, whose properties it can then help; 0
     * if only one is non-linear.
     */
    double similarity(Cone other) {
      long both = variables.stream().filter(other.variables::contains).count();
      long smaller = Math.min(variables.size(), other.variables.size());
      return nonLinear != other.nonLinear ? 0 : smaller == 0 ? 1 : (double) both / smaller;
    }
  }

  /**
   * The invariant properties in a few groups, each with the same or nearly the same cone. The work
   * is bounded: of very many properties with large cones, the later ones share the last group.
   */
  public static List<List<Property.Invariant>> of(TransitionSystem system) {
    List<Property.Invariant> properties = system.invariants();
    if (properties.size() < 2) {
      return properties.stream().map(List::of).toList();
    }
    TransitionSystem inlined = Inlining.reduce(system).system();
    Definitions relation = Definitions.ofNextState(inlined);
    Influence influence =
        new Influence(inlined, relation.values(), ConeOfInfluence.conditions(inlined, relation));
    Map<Cone, List<Property.Invariant>> groups = new LinkedHashMap<>();
    int done = 0;
    for (long work = 0; done < properties.size() && work < Tuning.USED.groupingTerms(); done++) {
      Set<Term> terms = influence.on(List.of(properties.get(done).formula()));
      work += terms.size();
      Cone cone =
          new Cone(
              terms.stream().filter(Term::isVar).collect(Collectors.toSet()),
              terms.stream().anyMatch(Influence::isNonLinear));
      boolean full = groups.size() >= Tuning.USED.maxGroups();
      Cone nearest =
          groups.keySet().stream()
              .max(Comparator.comparingDouble(cone::similarity))
              .filter(other -> full || cone.similarity(other) >= Tuning.USED.similarCones())
              .orElse(cone);
      groups.computeIfAbsent(nearest, key -> new ArrayList<>()).add(properties.get(done));
    }
    return Stream.concat(
            groups.values().stream(), Stream.of(properties.subList(done, properties.size())))
        .filter(group -> !group.isEmpty())
        .toList();
  }
}

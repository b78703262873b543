package dev.invstream.analysis;

import dev.invstream.domain.elina.Elina;
import dev.invstream.portfolio.Solvers;
import dev.invstream.solver.SolverUnavailableException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * A solver or a domain library.
 *
 * @param kind {@code solver} or {@code library}
 * @param details its version and where it was found, or why it is missing
 */
public record Component(String kind, String name, boolean available, String details) {
  /** The bundled solvers, these further ones, and the domain libraries. Each is loaded to see. */
  public static List<Component> list(List<String> moreSolvers) {
    List<Component> components = new ArrayList<>();
    Stream.concat(Stream.of("z3", "cvc5", "bit"), moreSolvers.stream())
        .distinct()
        .map(Component::solver)
        .forEach(components::add);
    components.add(
        new Component("library", "builtin", true, "exact arithmetic, part of invstream"));
    try {
      components.add(
          new Component(
              "library", "elina", true, "found in " + Elina.load(statistic -> {}).folder()));
    } catch (Elina.MissingException e) {
      components.add(new Component("library", "elina", false, String.valueOf(e.getMessage())));
    }
    return components;
  }

  private static Component solver(String name) {
    try {
      return new Component("solver", name, true, Solvers.named(name).describe());
    } catch (SolverUnavailableException e) {
      return new Component("solver", name, false, String.valueOf(e.getMessage()));
    }
  }
}

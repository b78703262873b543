package dev.invstream.compare;

import dev.invstream.solver.pipe.CommandWords;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * One column of a comparison: invstream with some options, or an outside checker.
 *
 * @param command an outside checker's command line; empty for invstream
 */
public record Configuration(String name, List<String> options, String command) {
  /** As a value of a grid's option, it leaves the option out. */
  private static final String DEFAULT = "default";

  /** Every combination of one value for each option that has any. */
  public static List<Configuration> grid(Map<String, List<String>> choices) {
    List<Configuration> grid = List.of(new Configuration("", List.of(), ""));
    for (Map.Entry<String, List<String>> choice : choices.entrySet()) {
      if (!choice.getValue().isEmpty()) {
        grid =
            grid.stream()
                .flatMap(
                    partial ->
                        choice.getValue().stream()
                            .distinct()
                            .map(value -> partial.with(choice.getKey(), value)))
                .toList();
      }
    }
    return grid.stream()
        .map(each -> each.name.isEmpty() ? new Configuration(DEFAULT, each.options, "") : each)
        .toList();
  }

  private Configuration with(String option, String value) {
    return value.equals(DEFAULT)
        ? this
        : new Configuration(
            (name + " " + value).strip(),
            Stream.concat(options.stream(), Stream.of(option + "=" + value)).toList(),
            "");
  }

  /** With an option that every column has, and that so is no part of the name. */
  public Configuration plus(String option) {
    return new Configuration(
        name, Stream.concat(options.stream(), Stream.of(option)).toList(), command);
  }

  /** From {@code NAME=COMMAND}. Throws IllegalArgumentException if it is not that. */
  public static Configuration tool(String definition) {
    int equals = definition.indexOf('=');
    if (equals < 1) {
      throw new IllegalArgumentException("--tool takes NAME=COMMAND, not '" + definition + "'");
    }
    CommandWords.split(definition.substring(equals + 1));
    return new Configuration(
        definition.substring(0, equals), List.of(), definition.substring(equals + 1));
  }

  boolean isTool() {
    return !command.isEmpty();
  }
}

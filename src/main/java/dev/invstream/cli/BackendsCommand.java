package dev.invstream.cli;

import dev.invstream.analysis.Component;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

/** {@code backends}. */
@Command(
    name = "backends",
    description = "List solvers and domain libraries: version, where found, or why missing.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class BackendsCommand implements Callable<Integer> {
  @ParentCommand private Main main;

  @Option(
      names = "--solver",
      paramLabel = "SOLVER",
      description = "Also try this smtlib:COMMAND. Repeatable.")
  private List<String> solvers = new ArrayList<>();

  @Option(names = "--format", paramLabel = "FORMAT", description = "text (default) or jsonl.")
  private EventFormat format = EventFormat.TEXT;

  @Override
  public Integer call() {
    main.terminal.print(Component.list(solvers).stream().map(this::line).toList());
    return Exit.DONE;
  }

  private String line(Component component) {
    if (format == EventFormat.JSONL) {
      return EventFormat.object(
          "event",
          "backend",
          "kind",
          component.kind(),
          "name",
          component.name(),
          "available",
          component.available(),
          "details",
          component.details());
    }
    return String.format(
        Locale.ROOT,
        "%-8s %-8s %s%s",
        component.kind(),
        component.name(),
        component.available() ? "" : "missing: ",
        component.details());
  }
}

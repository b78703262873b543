package dev.invstream.cli;

import dev.invstream.analysis.Analysis;
import dev.invstream.analysis.BadInputException;
import dev.invstream.analysis.Event;
import dev.invstream.analysis.Model;
import dev.invstream.analysis.Options;
import dev.invstream.analysis.Result;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** What {@code check} and {@code invariants} share: options, reading, printing, stopping. */
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
abstract class AnalysisCommand implements Callable<Integer> {
  @ParentCommand Main main;
  @Mixin private DialectOptions dialects;

  @Mixin RunOptions run;

  @Parameters(paramLabel = "MODEL", description = Main.MODEL)
  private String model;

  @Option(
      names = "--domain",
      split = ",",
      paramLabel = "LIST",
      description =
          "Of boolean, interval, congruence, equality, octagon, polyhedra, polynomial, quantified. Default: staged.")
  private List<String> domains = new ArrayList<>();

  @Option(
      names = "--library",
      paramLabel = "LIBRARY",
      description = "Who implements octagons and polyhedra: auto (default), elina or builtin.")
  private String library = "auto";

  @Option(
      names = "--partition",
      paramLabel = "TERM",
      description = "auto (default), none, or an SMT-LIB predicate over the state. Repeatable.")
  private List<String> partitions = new ArrayList<>();

  @Option(
      names = "--memory",
      paramLabel = "MB",
      description =
          "End engines, one at a time, above this resident size. Default: 3/4 of the machine.")
  private @Nullable Long memory;

  @Option(
      names = "--dump-queries",
      paramLabel = "DIR",
      description = "Write every solver's queries there as SMT-LIB.")
  private @Nullable Path dumps;

  private int invariants;
  private Result worst = Result.SAFE;

  /** Empty if a run that crashed has left nothing to analyze. */
  abstract Optional<Analysis> analysis(Model read, Options options) throws BadInputException;

  /** Whether the event is printed. */
  abstract boolean shows(Event event);

  /** The last work after the last event; returns the exit status. */
  abstract int finish(Analysis analysis, Result result) throws IOException;

  /** The exit status of a run that is cut short. */
  abstract int statusIfCut();

  /** Prints what a run that is cut short still owes before its last event. */
  void lastWords() {}

  @Override
  public Integer call() throws BadInputException {
    worst = main.recovery.worst();
    main.lifetime.whenCut(
        worst == Result.UNSAFE ? Exit.UNSAFE : statusIfCut(),
        () -> {
          main.terminal.error("invstream: stopped before the analysis could report");
          lastWords();
          printDone();
        });
    Options options = run.begin(main.lifetime).domains(domains).library(library);
    options = partitions.isEmpty() ? options : options.partitions(partitions);
    options = memory == null ? options : options.memoryBytes(Math.min(memory, 1L << 40) << 20);
    options = dumps == null ? options : options.dumpQueries(dumps);
    // A model that is nearly read when time runs out still gets its verdicts, as unknown.
    AtomicBoolean signalled = new AtomicBoolean();
    main.lifetime.stopWith(() -> signalled.set(true));
    Analysis analysis = analysis(main.read(model, dialects.chosen()), options).orElse(null);
    if (analysis == null) {
      printDone();
      return Exit.of(worst);
    }
    main.lifetime.stopWith(analysis::stop);
    if (signalled.get() || Recovery.isHopeless()) {
      analysis.stop();
    }
    try {
      return Exit.of(analysis.run(event -> handle(analysis, event)));
    } catch (Terminal.ClosedPipe e) {
      return worst == Result.UNSAFE ? Exit.UNSAFE : statusIfCut();
    }
  }

  private void printDone() {
    print(new Event.Done(main.lifetime.millis(), run.solverName(), library, new TreeMap<>()));
  }

  private void print(Event event) {
    Event rest = main.recovery.rest(event).orElse(null);
    if (rest != null) {
      List<String> lines = shows(rest) ? run.format.lines(rest) : List.of();
      main.recovery.print(rest, () -> main.terminal.print(lines));
    }
  }

  private void handle(Analysis analysis, Event event) {
    if (event instanceof Event.Invariants batch) {
      invariants += batch.formulas().size();
    } else if (event instanceof Event.Verdict verdict && verdict.result().compareTo(worst) > 0) {
      worst = verdict.result();
    } else if (event instanceof Event.Warning warning) {
      main.terminal.error("invstream: warning: " + warning.message());
    } else if (event instanceof Event.Progress progress) {
      main.terminal.progress(
          progress.millis() / 1000
              + " s, "
              + invariants
              + " invariants, "
              + progress.queries()
              + " queries");
    }
    print(event);
    if (event instanceof Event.Done) {
      main.lifetime.whenCut(
          Exit.INTERNAL,
          () -> main.terminal.error("invstream: stopped before the output was written"));
      try {
        // Everything has been said, so the solvers are left to the end of the process.
        main.lifetime.halt(finish(analysis, worst));
      } catch (IOException e) {
        throw new UncheckedIOException(e.getMessage(), e);
      }
    }
  }
}

package dev.invstream.cli;

import dev.invstream.analysis.Analysis;
import dev.invstream.analysis.Event;
import dev.invstream.analysis.Model;
import dev.invstream.analysis.Options;
import dev.invstream.analysis.Result;
import dev.invstream.format.WholeFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code invariants}. */
@Command(
    name = "invariants",
    description = "Stream proven invariants until the analysis ends or time runs out.")
final class InvariantsCommand extends AnalysisCommand {
  @Option(
      names = "--output",
      paramLabel = "FILE",
      description = "Write the model as VMT, with the proven invariants conjoined.")
  private @Nullable Path output;

  @Option(names = "--summary", description = "Print the summary and not the stream.")
  private boolean summaryOnly;

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "Write an offline HTML page: summary, timeline and proven regions.")
  private @Nullable Path report;

  private final Queue<Event.Formula> streamed = new ConcurrentLinkedQueue<>();
  private final AtomicBoolean summarized = new AtomicBoolean();

  @Override
  Optional<Analysis> analysis(Model read, Options options) {
    return Optional.of(Analysis.invariants(read, options.report(report != null)));
  }

  @Override
  boolean shows(Event event) {
    if (event instanceof Event.Summary) {
      // In a list of assertions it would only say everything twice.
      return !summarized.getAndSet(true) && (summaryOnly || run.format != EventFormat.SMT2);
    } else if (event instanceof Event.Invariants batch) {
      streamed.addAll(batch.formulas());
    } else if (event instanceof Event.Done) {
      return !summaryOnly || run.format == EventFormat.JSONL;
    }
    return !(summaryOnly || summarized.get());
  }

  /** With no time left to summarize it, the stream is its own summary. */
  @Override
  void lastWords() {
    List<Event.Formula> all = List.copyOf(streamed);
    Event summary = new Event.Summary(main.lifetime.millis(), all, Event.Facts.ungrouped(all));
    if (shows(summary)) {
      main.terminal.print(run.format.lines(summary));
    }
  }

  @Override
  int finish(Analysis analysis, Result result) throws IOException {
    if (output != null) {
      WholeFile.write(output, analysis.strengthenedModel());
    }
    if (report != null) {
      WholeFile.write(report, analysis.report());
    }
    return Exit.DONE;
  }

  @Override
  int statusIfCut() {
    return Exit.DONE;
  }
}

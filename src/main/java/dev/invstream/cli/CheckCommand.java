package dev.invstream.cli;

import dev.invstream.analysis.Analysis;
import dev.invstream.analysis.BadInputException;
import dev.invstream.analysis.Event;
import dev.invstream.analysis.Model;
import dev.invstream.analysis.Options;
import dev.invstream.analysis.Result;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code check}. */
@Command(name = "check", description = "Decide every property, with evidence.")
final class CheckCommand extends AnalysisCommand {
  @Option(
      names = "--engine",
      split = ",",
      paramLabel = "LIST",
      description =
          "Of absint, absint-backward, bmc, simulation, kind, ic3, spacer, bit-bmc, bit-leap, bit-simulation, bit-kind, bit-ic3, bit-ic3-abstract, bit-ic3-plain, bit-ic3-thorough. Default: chosen by the model.")
  private List<String> engines = new ArrayList<>();

  @Option(names = "--property", paramLabel = "ID", description = "Repeatable. Default: all.")
  private List<String> properties = new ArrayList<>();

  @Option(
      names = "--evidence",
      paramLabel = "DIR",
      description = "Where certificates and traces go.")
  private @Nullable Path evidence;

  @Option(names = "--stream", description = "In text, also print the invariants found on the way.")
  private boolean stream;

  @Override
  Analysis analysis(Model read, Options options) throws BadInputException {
    Options chosen = options.engines(engines).properties(properties);
    return Analysis.check(read, evidence == null ? chosen : chosen.evidence(evidence));
  }

  @Override
  boolean shows(Event event) {
    return stream || run.format != EventFormat.TEXT || event instanceof Event.Verdict;
  }

  @Override
  int finish(Analysis analysis, Result result) {
    return Exit.of(result);
  }

  @Override
  int statusIfCut() {
    return Exit.UNKNOWN;
  }
}

package dev.invstream.cli;

import dev.invstream.analysis.Analysis;
import dev.invstream.analysis.Event;
import dev.invstream.analysis.Model;
import dev.invstream.analysis.Options;
import dev.invstream.analysis.Result;
import dev.invstream.format.WholeFile;
import java.io.IOException;
import java.nio.file.Path;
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

  @Override
  Analysis analysis(Model read, Options options) {
    return Analysis.invariants(read, options);
  }

  @Override
  boolean shows(Event event) {
    return true;
  }

  @Override
  int finish(Analysis analysis, Result result) throws IOException {
    if (output != null) {
      WholeFile.write(output, analysis.strengthenedModel());
    }
    return Exit.DONE;
  }

  @Override
  int statusIfCut() {
    return Exit.DONE;
  }
}

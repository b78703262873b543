package dev.invstream.cli;

import dev.invstream.analysis.Analysis;
import dev.invstream.analysis.BadInputException;
import dev.invstream.analysis.Event;
import dev.invstream.analysis.Model;
import dev.invstream.analysis.Options;
import dev.invstream.analysis.Result;
import dev.invstream.format.InputException;
import dev.invstream.format.Source;
import dev.invstream.format.WholeFile;
import dev.invstream.format.aiger.AigerReader;
import dev.invstream.format.aiger.AigerWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** The interface of the hardware model checking competition, behind {@code invstream-hwmcc}. */
@Command(
    name = "hwmcc",
    hidden = true,
    description = "Print sat or unsat, and write the evidence that the competition checks.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class CompetitionCommand implements Callable<Integer> {
  @ParentCommand private Main main;

  @Parameters(index = "0", paramLabel = "MODEL", description = Main.MODEL)
  private String model;

  @Parameters(index = "1", paramLabel = "CEX", description = "Where the counterexample goes.")
  private Path counterexample;

  @Parameters(
      index = "2",
      arity = "0..1",
      paramLabel = "CERT",
      description = "Where a safe AIGER model's witness circuit goes: text for .aag, else binary.")
  private @Nullable Path certificate;

  @Option(names = "--timeout", paramLabel = "SECONDS", description = "Default: none.")
  private @Nullable Long timeout;

  @Override
  public Integer call() throws BadInputException, IOException {
    main.lifetime.whenCut(Exit.UNKNOWN, () -> main.terminal.print(List.of("unknown")));
    Path folder = Files.createTempDirectory(Path.of("/tmp"), "invstream");
    main.lifetime.removeAtEnd(folder);
    Options options = Options.defaults().start(main.lifetime.start()).evidence(folder);
    if (timeout != null) {
      options = options.timeout(Duration.ofSeconds(timeout));
      main.lifetime.limit(Duration.ofSeconds(timeout));
    }
    Model read = main.read(model, Set.of());
    Analysis analysis = Analysis.check(read, options);
    List<String> failed = new ArrayList<>();
    Result result =
        analysis.run(
            event -> {
              if (event instanceof Event.Verdict verdict && verdict.result() == Result.UNSAFE) {
                failed.add(verdict.property());
                analysis.stop();
              }
            });
    if (result == Result.UNSAFE) {
      Path witness = folder.resolve("property-" + failed.get(0) + ".wit");
      WholeFile.write(
          counterexample,
          Files.readAllBytes(
              Files.exists(witness)
                  ? witness
                  : folder.resolve("property-" + failed.get(0) + ".json")));
    }
    Path circuit = folder.resolve("property-" + read.properties().get(0) + ".aig");
    if (result == Result.SAFE && certificate != null && Files.exists(circuit)) {
      WholeFile.write(
          certificate,
          certificate.toString().endsWith(".aag") ? asText(circuit) : Files.readAllBytes(circuit));
    }
    main.terminal.print(
        List.of(result == Result.SAFE ? "unsat" : result == Result.UNSAFE ? "sat" : "unknown"));
    return result == Result.UNKNOWN ? Exit.UNKNOWN : Exit.DONE;
  }

  /** Gate for gate and name for name, since the checker goes by both. */
  private static byte[] asText(Path circuit) throws IOException {
    try {
      return AigerWriter.write(AigerReader.read(Source.read(circuit), 0), false);
    } catch (InputException e) {
      throw new IOException(e.getMessage(), e);
    }
  }
}

package dev.invstream.cli;

import dev.invstream.analysis.BadInputException;
import dev.invstream.analysis.Model;
import dev.invstream.format.WholeFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** {@code convert}. */
@Command(
    name = "convert",
    description = "Translate a model; refuse what the target cannot express.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class ConvertCommand implements Callable<Integer> {
  @ParentCommand private Main main;
  @Mixin private DialectOptions dialects;

  @Parameters(paramLabel = "MODEL", description = Main.MODEL)
  private String model;

  @Option(
      names = "--to",
      required = true,
      paramLabel = "FORMAT",
      description = "vmt, horn, btor2, aiger (binary, or text if FILE ends in .aag) or aag.")
  private Model.Format target;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Default: standard output.")
  private @Nullable Path output;

  @Override
  public Integer call() throws BadInputException, IOException {
    boolean textual =
        target == Model.Format.AIGER && output != null && output.toString().endsWith(".aag");
    byte[] content =
        main.read(model, dialects.chosen()).convert(textual ? Model.Format.AAG : target);
    if (output == null || output.toString().equals("-")) {
      main.terminal.print(content);
    } else {
      WholeFile.write(output, content);
    }
    return Exit.DONE;
  }
}

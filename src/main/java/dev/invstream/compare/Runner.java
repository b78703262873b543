package dev.invstream.compare;

import dev.invstream.format.WholeFile;
import dev.invstream.solver.pipe.CommandWords;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Makes one run in a process of its own. An outside checker's input is converted first, outside the
 * timing. It runs in the folder of converted files and gets a plain name there, so no odd character
 * reaches a command that the checker itself parses, as ABC does.
 *
 * @param self the command that starts invstream
 * @param folder the campaign's, absolute
 */
record Runner(List<String> self, Conditions conditions, String folder) {
  /** How long invstream may take to report after its own timeout. */
  private static final double GRACE_SECONDS = 2;

  private static final double CONVERSION_SECONDS = 600;
  private static final Map<String, String> FORMS =
      Map.of("horn", "smt2", "aiger", "aig", "btor2", "btor2", "vmt", "vmt");

  Row run(Trial trial) throws IOException, InterruptedException {
    if (trial.configuration().isTool()) {
      return runTool(trial);
    }
    List<String> command = new ArrayList<>(self);
    command.addAll(
        List.of(
            conditions.job(),
            "--format=jsonl",
            "--timeout=" + conditions.timeoutSeconds(),
            "--threads=" + conditions.threads(),
            "--memory=" + Math.max(1, conditions.memoryMegabytes() * 9 / 10)));
    command.addAll(trial.configuration().options());
    command.add(trial.benchmark().path());
    Measurement run =
        measure(command, Path.of("").toAbsolutePath(), conditions.timeoutSeconds() + GRACE_SECONDS);
    return row(trial, Outcomes.ofOwn(run, conditions), run);
  }

  private Row runTool(Trial trial) throws IOException, InterruptedException {
    String line = trial.configuration().command();
    Path converted = Path.of(folder, "converted");
    WholeFile.createFolder(converted);
    Map<String, String> files = new HashMap<>(Map.of("model", trial.benchmark().path()));
    for (Map.Entry<String, String> form : FORMS.entrySet()) {
      String name = trial.benchmark().sha256() + "." + form.getValue();
      files.put(form.getKey(), name);
      if (line.contains("{" + form.getKey() + "}") && !Files.exists(converted.resolve(name))) {
        Measurement conversion =
            measure(
                Stream.concat(
                        self.stream(),
                        Stream.of(
                            "convert", trial.benchmark().path(), "--to", form.getKey(), "-o", name))
                    .toList(),
                converted,
                CONVERSION_SECONDS);
        if (conversion.status() != 0) {
          return row(
              trial,
              Outcome.bare("unsupported", conversion.complaint()),
              new Measurement(0, "", "", "", 0, 0, 0));
        }
      }
    }
    var placeholder =
        java.util.regex.Pattern.compile("\\{(" + String.join("|", files.keySet()) + ")}");
    List<String> command =
        new ArrayList<>(
            CommandWords.split(placeholder.matcher(line).find() ? line : line + " {model}"));
    command.replaceAll(
        word ->
            placeholder
                .matcher(word)
                .replaceAll(
                    match ->
                        java.util.regex.Matcher.quoteReplacement(
                            Objects.requireNonNull(files.get(match.group(1))))));
    if (command.get(0).contains("/")) {
      command.set(0, Path.of(command.get(0)).toAbsolutePath().toString());
    }
    Measurement run = measure(command, converted, conditions.timeoutSeconds());
    return row(trial, Outcomes.ofTool(run, line.contains("{horn}")), run);
  }

  private Measurement measure(List<String> command, Path where, double seconds)
      throws IOException, InterruptedException {
    return Measurement.of(command, where, seconds, conditions.memoryMegabytes() << 20);
  }

  private Row row(Trial trial, Outcome outcome, Measurement run) {
    return new Row(
        Row.FORMAT,
        conditions,
        Row.Machine.local(),
        trial,
        outcome,
        run.wallSeconds(),
        run.cpuSeconds(),
        run.peakBytes());
  }
}

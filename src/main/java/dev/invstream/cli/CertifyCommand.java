package dev.invstream.cli;

import dev.invstream.analysis.BadInputException;
import dev.invstream.analysis.Certification;
import dev.invstream.analysis.Options;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** {@code certify}. */
@Command(
    name = "certify",
    description = "Re-check a certificate, trace or stream against the unprocessed model.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class CertifyCommand implements Callable<Integer> {
  @ParentCommand private Main main;
  @Mixin private DialectOptions dialects;

  @Mixin private RunOptions run;

  @Parameters(index = "0", paramLabel = "MODEL", description = Main.MODEL)
  private String model;

  @Parameters(
      index = "1",
      paramLabel = "EVIDENCE",
      description = "A .smt2 certificate, a .json trace or a .jsonl stream.")
  private Path evidence;

  @Override
  public Integer call() throws BadInputException {
    main.lifetime.whenCut(
        Exit.UNKNOWN,
        () ->
            print(
                new Certification.Report(
                    new Certification(
                        Certification.Status.UNDECIDED, "stopped before the check was done", ""),
                    "",
                    false)));
    Options options = run.begin(main.lifetime);
    Certification.Report report =
        Certification.report(main.read(model, dialects.chosen()), evidence, options);
    print(report);
    return switch (report.outcome().status()) {
      case VALID -> Exit.DONE;
      case INVALID -> Exit.UNSAFE;
      case UNDECIDED -> Exit.UNKNOWN;
    };
  }

  private void print(Certification.Report report) {
    Certification outcome = report.outcome();
    String status = EventFormat.word(outcome.status());
    String means = report.solved() ? outcome.solver() : "no solver needed";
    String text =
        status
            + ": "
            + report.shown()
            + outcome.reason()
            + (outcome.solver().isEmpty() ? "" : " (" + means + ")");
    main.terminal.print(
        List.of(
            switch (run.format) {
              case JSONL ->
                  EventFormat.object(
                      "event",
                      "certification",
                      "ms",
                      main.lifetime.millis(),
                      "result",
                      status,
                      "shown",
                      report.shown(),
                      "reason",
                      outcome.reason(),
                      "solver",
                      outcome.solver());
              case TEXT -> text;
              case SMT2 -> "; " + text;
            }));
  }
}

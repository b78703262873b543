package dev.invstream.cli;

import dev.invstream.analysis.Options;
import dev.invstream.compare.Benchmark;
import dev.invstream.compare.Campaign;
import dev.invstream.compare.Conditions;
import dev.invstream.compare.Configuration;
import dev.invstream.compare.Results;
import dev.invstream.compare.Slurm;
import dev.invstream.compare.Strength;
import dev.invstream.format.InputException;
import dev.invstream.report.Report;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** {@code compare}. */
@Command(
    name = "compare",
    description = "Run configurations side by side over many models. The same command resumes.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class CompareCommand implements Callable<Integer> {
  private static final String GRID = "Repeat it to form the grid; 'default' leaves it out.";

  @ParentCommand private Main main;
  @Mixin private DialectOptions dialects;

  @Parameters(
      paramLabel = "PATH",
      description =
          "Models, folders, or lists (.tsv, .txt, .list). With none, report the rows in DIR.")
  private List<Path> paths = new ArrayList<>();

  @Option(names = "--out", paramLabel = "DIR", description = "Default: invstream-results.")
  private Path out = Path.of("invstream-results");

  @Option(names = "--job", paramLabel = "JOB", description = "check (default) or invariants.")
  private String job = "check";

  @Option(names = "--solver", paramLabel = "SOLVER", description = GRID)
  private List<String> solvers = new ArrayList<>();

  @Option(names = "--domain", paramLabel = "LIST", description = GRID)
  private List<String> domains = new ArrayList<>();

  @Option(names = "--library", paramLabel = "LIBRARY", description = GRID)
  private List<String> libraries = new ArrayList<>();

  @Option(names = "--engine", paramLabel = "LIST", description = GRID)
  private List<String> engines = new ArrayList<>();

  @Option(names = "--seed", paramLabel = "N", description = GRID)
  private List<Long> seeds = new ArrayList<>();

  @Option(
      names = "--tool",
      paramLabel = "NAME=COMMAND",
      description = "An outside checker. {model}, {horn}, {aiger}, {btor2} or {vmt} is its input.")
  private List<String> tools = new ArrayList<>();

  @Option(names = "--timeout", paramLabel = "SECONDS", description = "For each run. Default: 60.")
  private double timeout = 60;

  @Option(names = "--memory", paramLabel = "MB", description = "For each run. Default: 4096.")
  private long memory = 4096;

  @Option(
      names = "--jobs",
      paramLabel = "N",
      description = "Runs at once on this machine. Default: 1.")
  private int jobs = 1;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "For each run. Default: this machine's cores over the jobs; 1 with --slurm.")
  private @Nullable Integer threads;

  @Option(names = "--slurm", description = "Submit the runs as job arrays, and wait for them.")
  private boolean slurm;

  @Option(
      names = "--sbatch",
      paramLabel = "OPTION",
      description = "Passed to sbatch, as in --sbatch=--partition=long. Repeatable.")
  private List<String> sbatch = new ArrayList<>();

  @Option(names = "--detach", description = "With --slurm: submit what is missing and return.")
  private boolean detach;

  @Option(
      names = "--collect",
      description = "With --slurm: report what is done, and submit nothing.")
  private boolean collect;

  @Override
  public Integer call() throws IOException, InputException, InterruptedException {
    if (paths.isEmpty()) {
      return report(Campaign.stored(out), 0);
    }
    List<Configuration> configurations = configurations();
    try (Campaign campaign =
        new Campaign(out, Benchmark.find(paths), configurations, conditions(), Self.command())) {
      main.lifetime.whenCut(
          Exit.UNKNOWN,
          () -> {
            campaign.stop();
            main.terminal.error("invstream: stopped; the same command resumes the campaign");
          });
      if (campaign.strangers() > 0) {
        main.terminal.error(
            "invstream: "
                + campaign.strangers()
                + " stored rows are for other models, contents or configurations; they are kept, and left out of the report");
      }
      execute(campaign);
      return detach ? Exit.DONE : report(campaign.results(), campaign.missing().size());
    }
  }

  private void execute(Campaign campaign) throws IOException, InputException, InterruptedException {
    AtomicInteger done = new AtomicInteger(campaign.size() - campaign.missing().size());
    ProgressBar bar = new ProgressBar(campaign.size(), done.get());
    main.terminal.progress(bar.at(done.get()));
    if (!slurm) {
      campaign.runLocally(jobs, row -> main.terminal.progress(bar.at(done.incrementAndGet())));
    } else if (detach) {
      main.terminal.print(
          List.of(
              "submitted "
                  + cluster(campaign).submitMissing()
                  + " runs; repeat the command without --detach to collect them"));
    } else if (collect) {
      cluster(campaign).collect();
    } else {
      cluster(campaign)
          .runToEnd(
              () -> main.terminal.progress(bar.at(campaign.size() - campaign.missing().size())));
    }
  }

  private Slurm cluster(Campaign campaign) throws IOException {
    return new Slurm(campaign, sbatch, message -> main.terminal.error("invstream: " + message));
  }

  private int report(Results results, int missing) throws IOException {
    if (!results.rows().isEmpty()) {
      Strength strength = Strength.of(results);
      Report.write(out, results, strength);
      main.terminal.print(Report.summary(results, strength));
      main.terminal.error("invstream: wrote results.csv and report.html in " + out);
    }
    if (missing > 0) {
      main.terminal.error("invstream: " + missing + " runs have no result yet");
    }
    return !results.disagreements().isEmpty()
        ? Exit.UNSAFE
        : missing > 0 ? Exit.UNKNOWN : Exit.DONE;
  }

  private Conditions conditions() {
    int each =
        threads != null
            ? threads
            : slurm
                ? 1
                : Math.max(1, Runtime.getRuntime().availableProcessors() / Math.max(1, jobs));
    require(
        timeout > 0 && timeout < 1e9 && memory > 0 && memory < 1L << 40 && jobs > 0 && each > 0,
        "--timeout, --memory, --jobs and --threads must be positive");
    require(
        slurm || (!detach && !collect && sbatch.isEmpty()),
        "--detach, --collect and --sbatch go with --slurm");
    return new Conditions(job, timeout, memory, each, Self.build());
  }

  private List<Configuration> configurations() {
    require(job.equals("check") || job.equals("invariants"), "--job is check or invariants");
    require(
        job.equals("check") || (tools.isEmpty() && engines.isEmpty()),
        "--tool and --engine go with --job check");
    Options options = Options.defaults();
    Map<String, List<String>> grid = new LinkedHashMap<>();
    grid.put("--solver", validated(solvers, options::solver));
    grid.put("--domain", validated(domains, list -> options.domains(List.of(list.split(",")))));
    grid.put("--library", validated(libraries, options::library));
    grid.put("--engine", validated(engines, list -> options.engines(List.of(list.split(",")))));
    grid.put("--seed", seeds.stream().map(String::valueOf).toList());
    return Stream.concat(
            Configuration.grid(grid).stream().map(dialects::passTo),
            tools.stream().map(Configuration::tool))
        .toList();
  }

  /** A misspelt value is refused now, not once for every model. */
  private static List<String> validated(List<String> values, Consumer<String> check) {
    values.stream().filter(value -> !value.equals("default")).forEach(check);
    return values;
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }
}

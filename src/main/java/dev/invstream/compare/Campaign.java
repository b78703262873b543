package dev.invstream.compare;

import dev.invstream.format.InputException;
import dev.invstream.format.WholeFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;

/** A grid of runs and the folder that holds their rows. What has a row is not run again. */
public final class Campaign implements AutoCloseable {
  private final List<Benchmark> benchmarks;
  private final List<Configuration> configurations;
  private final Runner runner;
  private final ResultLog log;
  private volatile boolean stopped;

  /**
   * Opens or resumes a campaign. {@code self} is the command that starts invstream.
   *
   * @throws IllegalArgumentException if the folder holds rows that must not be mixed with these
   */
  public Campaign(
      Path folder,
      List<Benchmark> benchmarks,
      List<Configuration> configurations,
      Conditions conditions,
      List<String> self)
      throws IOException, InputException {
    if (configurations.stream().map(Configuration::name).distinct().count()
        < configurations.size()) {
      throw new IllegalArgumentException("two configurations have the same name");
    }
    this.benchmarks = benchmarks;
    this.configurations = configurations;
    runner = new Runner(self, conditions, folder.toAbsolutePath().toString());
    WholeFile.createFolder(folder);
    log = new ResultLog(folder.resolve("results.jsonl"));
    for (Row row : log.rows()) {
      Configuration old = row.trial().configuration();
      if (!row.conditions().equals(conditions)) {
        throw refusal(
            "was run with other settings ("
                + row.conditions()
                + ") than these ("
                + conditions
                + ")");
      } else if (configurations.stream()
          .anyMatch(now -> now.name().equals(old.name()) && !now.equals(old))) {
        throw refusal("has another configuration named '" + old.name() + "'");
      }
    }
  }

  /** The rows in a folder as they are, whatever release or machine made them. */
  public static Results stored(Path folder) throws IOException, InputException {
    Path file = folder.resolve("results.jsonl");
    if (!Files.exists(file)) {
      throw new InputException(
          file.toString(), 1, 1, "no such file; name the models to run a campaign");
    }
    try (ResultLog log = new ResultLog(file)) {
      // Of several contents under one name, the latest counts.
      Map<String, Benchmark> models = new LinkedHashMap<>();
      log.rows()
          .forEach(row -> models.put(row.trial().benchmark().name(), row.trial().benchmark()));
      return Results.of(
          List.copyOf(models.values()),
          log.rows().stream().map(row -> row.trial().configuration()).distinct().toList(),
          log);
    }
  }

  private IllegalArgumentException refusal(String cause) throws IOException {
    log.close();
    return new IllegalArgumentException(
        "the campaign in " + runner.folder() + " " + cause + "; use another --out");
  }

  public int size() {
    return benchmarks.size() * configurations.size();
  }

  /** The runs without a row. */
  public List<Trial> missing() {
    return benchmarks.stream()
        .flatMap(
            benchmark ->
                configurations.stream().map(configuration -> new Trial(benchmark, configuration)))
        .filter(trial -> log.find(trial).isEmpty())
        .toList();
  }

  /** How many stored rows are for other models, contents or configurations. */
  public int strangers() {
    return log.rows().size() - (size() - missing().size());
  }

  /** Makes the missing runs here, so many at once. {@code onRow} hears each. */
  public void runLocally(int jobs, Consumer<Row> onRow) throws IOException, InterruptedException {
    List<Trial> missing = missing();
    Row.Machine here = Row.Machine.local();
    for (Row row : missing.isEmpty() ? List.<Row>of() : log.rows()) {
      if (!row.machine().equals(here)) {
        throw refusal("was run on another machine (" + row.machine() + ")");
      }
    }
    ExecutorService pool = Executors.newFixedThreadPool(jobs);
    try {
      List<Future<Row>> runs =
          missing.stream()
              .map(
                  trial ->
                      pool.submit(
                          () -> {
                            Row row = runner.run(trial);
                            // A signal to our process group hits the run too, and reaches us a
                            // moment later.
                            Thread.sleep(row.outcome().isSolved() ? 0 : 100);
                            if (!stopped) {
                              log.append(row);
                              onRow.accept(row);
                            }
                            return row;
                          }))
              .toList();
      for (Future<Row> run : runs) {
        run.get();
      }
    } catch (ExecutionException e) {
      throw new IOException(e.getCause() == null ? e.getMessage() : e.getCause().getMessage(), e);
    } finally {
      pool.shutdownNow();
    }
  }

  /** From now on no row is stored, since a run that a signal cut short says nothing. */
  public void stop() {
    stopped = true;
  }

  public Results results() {
    return Results.of(benchmarks, configurations, log);
  }

  Runner runner() {
    return runner;
  }

  ResultLog log() {
    return log;
  }

  @Override
  public void close() throws IOException {
    log.close();
  }
}

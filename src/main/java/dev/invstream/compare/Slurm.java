package dev.invstream.compare;

import dev.invstream.format.InputException;
import dev.invstream.format.WholeFile;
import dev.invstream.solver.pipe.CommandWords;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * A campaign's runs as Slurm job arrays. Each task writes its row to a file of its own in the
 * campaign's folder, which the nodes must share. All state is in that folder, so any later call can
 * collect the rows and submit again what neither has a row nor is in the queue.
 */
public final class Slurm {
  private static final Tuning TUNING = new Tuning(3, 2000, 60_000, 15, 256);

  private final Campaign campaign;
  private final List<String> sbatchOptions;
  private final Path folder;
  private final SlurmCommands commands;
  private final Pause pause;
  private final Consumer<String> warn;
  private final Map<String, Integer> submissions = new HashMap<>();

  /** How many of our tasks the queue held when it last refused one more. */
  private int queueLimit = Integer.MAX_VALUE;

  /**
   * @param submissionsPerRun how often a run is submitted before it is given up
   * @param pollMillis the pause between two looks at the queue, doubled after each failure
   * @param longestPauseMillis where the doubling ends
   * @param failures how many rounds in a row may fail before the campaign ends
   * @param supervisorMegabytes the memory of the process that measures a run
   */
  private record Tuning(
      int submissionsPerRun,
      long pollMillis,
      long longestPauseMillis,
      int failures,
      long supervisorMegabytes) {}

  /** Lets time pass. */
  interface Pause {
    void millis(long millis) throws InterruptedException;
  }

  /** The runs of one array, by task id. */
  private record Plan(Runner runner, List<Trial> trials) {}

  /** Slurm's commands are not on the path. */
  public static final class MissingException extends IOException {
    private static final long serialVersionUID = 1L;

    MissingException(String command) {
      super("--slurm needs Slurm's " + command + " on the path");
    }
  }

  /** {@code warn} hears of each failure after which the campaign goes on. */
  public Slurm(Campaign campaign, List<String> sbatchOptions, Consumer<String> warn)
      throws IOException {
    this(campaign, sbatchOptions, warn, SlurmCommands.in(folderOf(campaign)), Thread::sleep);
  }

  Slurm(
      Campaign campaign,
      List<String> sbatchOptions,
      Consumer<String> warn,
      SlurmCommands commands,
      Pause pause)
      throws IOException {
    this.campaign = campaign;
    this.sbatchOptions = sbatchOptions;
    this.warn = warn;
    this.commands = commands;
    this.pause = pause;
    folder = folderOf(campaign);
    WholeFile.createFolder(folder);
  }

  private static Path folderOf(Campaign campaign) {
    return Path.of(campaign.runner().folder(), "slurm");
  }

  /** What a task does: makes one run of a plan and leaves its row beside the plan. */
  public static void runTask(Path plan, int index, BooleanSupplier cancelled)
      throws IOException, InterruptedException {
    Plan read = read(plan);
    Trial trial = read.trials().get(index);
    Row row = read.runner().run(trial);
    // Cancelling signals the run too, and what it then reports is no result.
    Thread.sleep(row.outcome().isSolved() ? 0 : 200);
    if (!cancelled.getAsBoolean()) {
      WholeFile.write(plan.resolveSibling(trial.key() + ".row"), Json.line(row));
    }
  }

  private static Plan read(Path plan) throws IOException {
    return Json.parse(Files.readString(plan), Plan.class)
        .orElseThrow(() -> new IOException(plan + " is damaged"));
  }

  /** Submits, waits and collects. A run that gets lost is submitted again, a few times. */
  public void runToEnd(Runnable onProgress)
      throws IOException, InputException, InterruptedException {
    while (advance()) {
      onProgress.run();
      pause.millis(TUNING.pollMillis());
    }
    onProgress.run();
  }

  /**
   * Submits what is neither done nor queued, as far as the queue takes it, and says how many runs
   * that was.
   */
  public int submitMissing() throws IOException, InputException, InterruptedException {
    advance();
    return submissions.size();
  }

  /**
   * Collects and submits, and says whether runs are under way. After a failure it starts from the
   * queue again, since a submission whose answer was lost may have been accepted.
   */
  private boolean advance() throws IOException, InputException, InterruptedException {
    for (int failures = 1; ; failures++) {
      try {
        // The queue is read before the rows, so a task that ends in between is not taken for lost.
        Set<String> queued = queued();
        collect();
        List<Trial> lost =
            campaign.missing().stream()
                .filter(trial -> !queued.contains(trial.key()))
                .filter(
                    trial -> submissions.getOrDefault(trial.key(), 0) < TUNING.submissionsPerRun())
                .toList();
        submit(lost, queued.size());
        return !lost.isEmpty()
            || campaign.missing().stream().anyMatch(trial -> queued.contains(trial.key()));
      } catch (SlurmCommands.BusyException e) {
        if (failures == TUNING.failures()) {
          throw e;
        }
        long millis = Math.min(TUNING.pollMillis() << failures, TUNING.longestPauseMillis());
        warn.accept(e.getMessage() + "; trying again in " + millis / 1000 + " s");
        pause.millis(millis);
      }
    }
  }

  /** Moves the tasks' rows into the campaign's log. */
  public void collect() throws IOException, InputException {
    for (Trial trial : campaign.missing()) {
      Path file = folder.resolve(trial.key() + ".row");
      if (Files.exists(file)) {
        Row row = ResultLog.parse(Files.readString(file), file.toString(), 1);
        if (!row.conditions().equals(campaign.runner().conditions())) {
          throw new IllegalArgumentException(
              "the tasks in "
                  + folder
                  + " were run with other settings ("
                  + row.conditions()
                  + "); use another --out");
        }
        campaign.log().append(row);
        Files.delete(file);
      }
    }
  }

  /** The keys of our runs that are waiting or running. A job's name is its plan's. */
  private Set<String> queued() throws IOException, InterruptedException {
    Set<String> keys = new HashSet<>();
    Map<String, Plan> plans = new HashMap<>();
    for (String line : commands.queue()) {
      List<String> words = List.of(line.strip().split(" ", 2));
      if (words.size() == 2
          && words.get(0).matches("\\d+")
          && words.get(1).matches("invstream-[0-9a-f]+")
          && Files.exists(plan(words.get(1)))) {
        Plan plan =
            plans.containsKey(words.get(1)) ? plans.get(words.get(1)) : read(plan(words.get(1)));
        plans.put(words.get(1), plan);
        keys.add(plan.trials().get(Integer.parseInt(words.get(0))).key());
      }
    }
    return keys;
  }

  private Path plan(String name) {
    return folder.resolve(name + ".plan");
  }

  /**
   * Halves an array that is over the limit of the queue. Once that is full of our own tasks, the
   * rest waits until some of them have ended.
   */
  private void submit(List<Trial> trials, int queued) throws IOException, InterruptedException {
    if (trials.isEmpty() || queued >= queueLimit) {
      return;
    }
    int size = Math.min(trials.size(), commands.maxArraySize());
    for (int from = 0; from < trials.size(); ) {
      List<Trial> part = trials.subList(from, Math.min(from + size, trials.size()));
      try {
        submitArray(part);
        from += part.size();
      } catch (SlurmCommands.QueueLimitException e) {
        size = part.size() / 2;
        if (size == 0 && queued + from == 0) {
          throw e;
        } else if (size == 0) {
          queueLimit = queued + from;
          return;
        }
      }
    }
  }

  private void submitArray(List<Trial> trials) throws IOException, InterruptedException {
    Conditions conditions = campaign.runner().conditions();
    String name = "invstream-" + Long.toHexString(new java.security.SecureRandom().nextLong());
    Path script = folder.resolve(name + ".sh");
    WholeFile.write(plan(name), Json.line(new Plan(campaign.runner(), trials)));
    WholeFile.write(script, script(name));
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "--output=/dev/null",
                "--cpus-per-task=" + conditions.threads(),
                "--time=" + (long) (conditions.timeoutSeconds() / 60 + 12)));
    arguments.addAll(sbatchOptions);
    arguments.addAll(
        List.of("--job-name=" + name, "--array=0-" + (trials.size() - 1), name + ".sh"));
    try {
      commands.submit(conditions.memoryMegabytes() + TUNING.supervisorMegabytes(), arguments);
    } catch (SlurmCommands.QueueLimitException e) {
      Files.delete(plan(name));
      Files.delete(script);
      throw e;
    }
    trials.forEach(trial -> submissions.merge(trial.key(), 1, Integer::sum));
  }

  /** The script opens its own log, because Slurm would expand a % in the folder's name. */
  private String script(String name) {
    List<String> task = new ArrayList<>(campaign.runner().self());
    task.addAll(List.of("compare-task", plan(name).toString()));
    return String.join(
        "\n",
        "#!/bin/sh",
        "exec >"
            + CommandWords.join(List.of(folder.resolve(name).toString()))
            + "-\"$SLURM_ARRAY_TASK_ID\".log 2>&1",
        "cd " + CommandWords.join(List.of(Path.of("").toAbsolutePath().toString())) + " || exit",
        "exec " + CommandWords.join(task) + " \"$SLURM_ARRAY_TASK_ID\"\n");
  }
}

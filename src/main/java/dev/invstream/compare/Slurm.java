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

/**
 * A campaign's runs as Slurm job arrays. Each task writes its row to a file of its own in the
 * campaign's folder, which the nodes must share. All state is in that folder, so any later call can
 * collect the rows and submit again what neither has a row nor is in the queue.
 */
public final class Slurm {
  private static final int SUBMISSIONS_PER_RUN = 3;
  private static final long POLL_MILLIS = 2000;
  private static final double COMMAND_SECONDS = 120;

  private final Campaign campaign;
  private final List<String> sbatchOptions;
  private final Path folder;

  /** The runs of one array, by task id. */
  private record Plan(Runner runner, List<Trial> trials) {}

  /** Slurm's commands are not on the path. */
  public static final class MissingException extends IOException {
    private static final long serialVersionUID = 1L;

    MissingException(String command) {
      super("--slurm needs Slurm's " + command + " on the path");
    }
  }

  public Slurm(Campaign campaign, List<String> sbatchOptions) throws IOException {
    this.campaign = campaign;
    this.sbatchOptions = sbatchOptions;
    folder = Path.of(campaign.runner().folder(), "slurm");
    WholeFile.createFolder(folder);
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
    Map<String, Integer> submissions = new HashMap<>();
    while (true) {
      Set<String> queued = queued();
      List<Trial> lost =
          lost(queued).stream()
              .filter(
                  trial -> submissions.merge(trial.key(), 1, Integer::sum) <= SUBMISSIONS_PER_RUN)
              .toList();
      onProgress.run();
      if (lost.isEmpty()
          && campaign.missing().stream().noneMatch(trial -> queued.contains(trial.key()))) {
        return;
      }
      submit(lost);
      Thread.sleep(POLL_MILLIS);
    }
  }

  /** Submits what is neither done nor queued, and says how many runs that was. */
  public int submitMissing() throws IOException, InputException, InterruptedException {
    List<Trial> lost = lost(queued());
    submit(lost);
    return lost.size();
  }

  /**
   * The queue is read before the rows, so that a task that ends in between is not taken for lost.
   */
  private List<Trial> lost(Set<String> queued) throws IOException, InputException {
    collect();
    return campaign.missing().stream().filter(trial -> !queued.contains(trial.key())).toList();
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
    for (String line :
        command(List.of("squeue", "--noheader", "--array", "--me", "--format=%K %j"))
            .lines()
            .toList()) {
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

  private void submit(List<Trial> trials) throws IOException, InterruptedException {
    if (trials.isEmpty()) {
      return;
    }
    int limit =
        command(List.of("scontrol", "show", "config"))
            .lines()
            .filter(line -> line.matches("MaxArraySize\\s*=\\s*\\d+\\s*"))
            .mapToInt(line -> Integer.parseInt(line.replaceAll("\\D", "")))
            .findFirst()
            .orElse(1001);
    if (limit == 0) {
      throw new IOException("this cluster does not allow job arrays");
    }
    Runner runner = campaign.runner();
    for (int from = 0; from < trials.size(); from += limit) {
      List<Trial> part = trials.subList(from, Math.min(from + limit, trials.size()));
      String name = "invstream-" + Long.toHexString(new java.security.SecureRandom().nextLong());
      WholeFile.write(plan(name), Json.line(new Plan(runner, part)));
      WholeFile.write(folder.resolve(name + ".sh"), script(name));
      List<String> sbatch =
          new ArrayList<>(
              List.of(
                  "sbatch",
                  "--output=/dev/null",
                  "--cpus-per-task=" + runner.conditions().threads(),
                  "--time=" + (long) (runner.conditions().timeoutSeconds() / 60 + 12)));
      sbatch.addAll(sbatchOptions);
      sbatch.addAll(List.of("--job-name=" + name, "--array=0-" + (part.size() - 1), name + ".sh"));
      command(sbatch);
    }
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

  private String command(List<String> words) throws IOException, InterruptedException {
    Measurement run = Measurement.of(words, folder, COMMAND_SECONDS, Long.MAX_VALUE);
    if (run.status() == 127) {
      throw new MissingException(words.get(0));
    } else if (run.status() != 0) {
      throw new IOException(words.get(0) + " failed: " + run.complaint());
    }
    return run.output();
  }
}

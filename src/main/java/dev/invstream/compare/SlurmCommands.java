package dev.invstream.compare;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Slurm's commands, with the failures that pass told from those that stay. */
final class SlurmCommands {
  private static final double COMMAND_SECONDS = 120;
  private static final int USUAL_ARRAY_SIZE = 1001;
  private static final Pattern QUEUE_LIMIT =
      Pattern.compile("(?i)MaxSubmit|GrpSubmit|job submit limit|job queue full");
  private static final Pattern PASSING =
      Pattern.compile("(?i)temporarily|timed out|unable to contact|connection|zero bytes|standby");

  private final Shell shell;

  /** Runs a command. */
  interface Shell {
    Measurement run(List<String> words) throws IOException, InterruptedException;
  }

  /** The controller is busy or away, so the same command may work later. */
  static class BusyException extends IOException {
    private static final long serialVersionUID = 1L;

    BusyException(String message) {
      super(message);
    }
  }

  /** The queue takes no more of our tasks for now, though it may take fewer. */
  static final class QueueLimitException extends BusyException {
    private static final long serialVersionUID = 1L;

    QueueLimitException(String message) {
      super(message);
    }
  }

  SlurmCommands(Shell shell) {
    this.shell = shell;
  }

  static SlurmCommands in(Path folder) {
    return new SlurmCommands(
        words -> Measurement.of(words, folder, COMMAND_SECONDS, Long.MAX_VALUE));
  }

  /** A line for each of the user's tasks that waits or runs: its index, and its job's name. */
  List<String> queue() throws IOException, InterruptedException {
    return query("squeue", "--noheader", "--array", "--me", "--format=%K %j");
  }

  int maxArraySize() throws IOException, InterruptedException {
    int size =
        query("scontrol", "show", "config").stream()
            .filter(line -> line.matches("MaxArraySize\\s*=\\s*\\d+\\s*"))
            .mapToInt(line -> Integer.parseInt(line.replaceAll("\\D", "")))
            .findFirst()
            .orElse(USUAL_ARRAY_SIZE);
    if (size == 0) {
      throw new IOException("this cluster does not allow job arrays");
    }
    return size;
  }

  /**
   * Submits a job whose tasks each ask for so much memory, unless the arguments say otherwise. A
   * cluster whose nodes do not state their memory refuses any amount, and so is asked for none.
   */
  void submit(long megabytes, List<String> arguments) throws IOException, InterruptedException {
    List<String> words = new ArrayList<>(List.of("sbatch"));
    String memory = "--mem=" + megabytes + "M";
    if (arguments.stream().noneMatch(word -> word.matches("--mem(-per-.*|=.*)?"))) {
      words.add(memory);
    }
    words.addAll(arguments);
    Measurement run = run(words);
    if (run.status() != 0
        && run.errors().contains("Memory specification can not be satisfied")
        && !statesMemory()) {
      words.remove(memory);
      run = run(words);
    }
    if (run.status() != 0) {
      String message = "sbatch failed: " + run.complaint();
      if (QUEUE_LIMIT.matcher(run.errors()).find()) {
        throw new QueueLimitException(message);
      }
      boolean passing = !run.exceeded().isEmpty() || PASSING.matcher(run.errors()).find();
      throw passing ? new BusyException(message) : new IOException(message);
    }
  }

  private boolean statesMemory() throws IOException, InterruptedException {
    return query("sinfo", "--noheader", "--exact", "--format=%m").stream()
        .anyMatch(megabytes -> !megabytes.strip().equals("1"));
  }

  private List<String> query(String... words) throws IOException, InterruptedException {
    Measurement run = run(List.of(words));
    if (run.status() != 0) {
      throw new BusyException(words[0] + " failed: " + run.complaint());
    }
    return run.output().lines().toList();
  }

  private Measurement run(List<String> words) throws IOException, InterruptedException {
    Measurement run = shell.run(words);
    if (run.status() == 127) {
      throw new Slurm.MissingException(words.get(0));
    }
    return run;
  }
}

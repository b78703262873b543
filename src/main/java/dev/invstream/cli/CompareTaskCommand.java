package dev.invstream.cli;

import dev.invstream.compare.Slurm;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** One task of a Slurm array. */
@Command(name = "compare-task", hidden = true)
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class CompareTaskCommand implements Callable<Integer> {
  @ParentCommand private Main main;

  @Parameters(index = "0")
  private Path plan;

  @Parameters(index = "1")
  private int index;

  @Override
  public Integer call() throws IOException, InterruptedException {
    AtomicBoolean cancelled = new AtomicBoolean();
    main.lifetime.whenCut(Exit.UNKNOWN, () -> cancelled.set(true));
    Slurm.runTask(plan, index, cancelled::get);
    return Exit.DONE;
  }
}

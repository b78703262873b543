package dev.invstream.schedule;

import java.util.List;
import java.util.stream.Stream;

/** Tells when this process and its solvers' have outgrown a limit. For one thread. */
public final class MemoryWatch {
  /** Finding the children reads the state of every process on the machine, so it is done seldom. */
  private static final int CALLS_PER_CENSUS = 8;

  private final long limit;
  private List<ProcessHandle> children = List.of();
  private long calls;
  private long residentAtLastAlarm;

  public MemoryWatch(long limitBytes) {
    limit = limitBytes;
  }

  /** Freed memory seldom goes back to the system, so after one alarm only further growth counts. */
  public boolean isExceeded() {
    if (calls++ % CALLS_PER_CENSUS == CALLS_PER_CENSUS - 1) {
      children = ProcessHandle.current().children().toList();
    }
    long resident =
        Stream.concat(Stream.of(ProcessHandle.current()), children.stream())
            .mapToLong(process -> Memory.ofProcess(process.pid(), "VmRSS:"))
            .sum();
    if (resident <= Math.max(limit, residentAtLastAlarm + limit / 20)) {
      return false;
    }
    residentAtLastAlarm = resident;
    return true;
  }
}

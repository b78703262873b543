package dev.invstream.schedule;

/** Tells when this process has outgrown a limit. For one thread. */
public final class MemoryWatch {
  private final long limit;
  private long residentAtLastAlarm;

  public MemoryWatch(long limitBytes) {
    limit = limitBytes;
  }

  /** Freed memory seldom goes back to the system, so after one alarm only further growth counts. */
  public boolean isExceeded() {
    long resident = Memory.ofProcess(ProcessHandle.current().pid(), "VmRSS:");
    if (resident <= Math.max(limit, residentAtLastAlarm + limit / 20)) {
      return false;
    }
    residentAtLastAlarm = resident;
    return true;
  }
}

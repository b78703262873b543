package dev.invstream.cli;

import java.util.Locale;

/** How far a campaign is, and how long the rest should take at the pace so far. */
final class ProgressBar {
  private static final int WIDTH = 30;

  private final long start = System.nanoTime();
  private final int total;
  private final int doneAtStart;

  ProgressBar(int total, int doneAtStart) {
    this.total = total;
    this.doneAtStart = doneAtStart;
  }

  String at(int done) {
    int filled = WIDTH * done / total;
    String bar = "[" + "#".repeat(filled) + "-".repeat(WIDTH - filled) + "] " + done + "/" + total;
    if (done == doneAtStart) {
      return bar;
    }
    long left =
        (System.nanoTime() - start) / 1_000_000 * (total - done) / (done - doneAtStart) / 1000;
    return bar
        + String.format(Locale.ROOT, ", %d:%02d:%02d left", left / 3600, left / 60 % 60, left % 60);
  }
}

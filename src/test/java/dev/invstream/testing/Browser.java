package dev.invstream.testing;

import java.nio.file.Files;
import java.nio.file.Path;

/** Headless Chromium. */
public final class Browser {
  private Browser() {}

  /**
   * The document once the page and then the probe have run. Without Chromium the test is skipped.
   */
  public static String dom(String page, String probe, Path folder) throws Exception {
    Fixtures.needs("chromium");
    return Shell.bash(
            "chromium --headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync $([ $(id -u) = 0 ] && echo --no-sandbox) --user-data-dir=\"$1\" --dump-dom \"$2\"",
            folder.resolve("profile"),
            Files.writeString(folder.resolve("probe.html"), page + probe).toUri())
        .out();
  }
}

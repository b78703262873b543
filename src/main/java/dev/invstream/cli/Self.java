package dev.invstream.cli;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** This program, for a campaign that runs it many times. */
final class Self {
  private Self() {}

  /** The launcher if we were started through it, else Java with our class path. */
  static List<String> command() {
    String home = System.getProperty("invstream.home");
    if (home != null) {
      return List.of(Path.of(home, "scripts", "invstream").toString());
    }
    String classPath =
        Arrays.stream(System.getProperty("java.class.path").split(java.io.File.pathSeparator))
            .map(entry -> Path.of(entry).toAbsolutePath().toString())
            .collect(Collectors.joining(java.io.File.pathSeparator));
    return List.of(
        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
        "-cp",
        classPath,
        Main.class.getName());
  }

  /** The version, with a checksum of the classes so that two builds of it are told apart. */
  static String build() {
    try (ZipFile jar =
        new ZipFile(
            Path.of(Main.class.getProtectionDomain().getCodeSource().getLocation().toURI())
                .toFile())) {
      return Main.version()
          + "+"
          + Long.toHexString(
              jar.stream()
                      .filter(entry -> entry.getName().endsWith(".class"))
                      .mapToLong(ZipEntry::getCrc)
                      .sum()
                  & 0xffffffffL);
    } catch (IOException | URISyntaxException notAJar) {
      return Main.version();
    }
  }
}

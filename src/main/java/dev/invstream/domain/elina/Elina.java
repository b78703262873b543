package dev.invstream.domain.elina;

import dev.invstream.domain.Bounds;
import dev.invstream.domain.Delayed;
import dev.invstream.domain.Domain;
import dev.invstream.domain.Library;
import dev.invstream.domain.Polyhedra;
import dev.invstream.domain.Thresholds;
import dev.invstream.term.Term;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds and loads the user's build of ELINA. */
public final class Elina implements Library {
  private static final List<String> FILES =
      List.of(
          "libelinaux.so",
          "libelinalinearize.so",
          "libpartitions.so",
          "liboptoct.so",
          "liboptpoly.so");
  private static final int OCTAGON_RADIUS = 2;

  private final Bindings bindings;
  private final Path folder;
  private final Consumer<String> statistics;

  /** ELINA is not there or does not load. The message says where we looked. */
  public static final class MissingException extends Exception {
    private static final long serialVersionUID = 1L;

    MissingException(String message, @Nullable Throwable cause) {
      super(message, cause);
    }
  }

  private Elina(Path folder, Consumer<String> statistics) {
    this.folder = folder;
    this.statistics = statistics;
    bindings = new Bindings(folder);
  }

  /** {@code statistics} hears the name of each thing worth counting. */
  public static Elina load(Consumer<String> statistics) throws MissingException {
    List<Path> places = places();
    for (Path folder : places) {
      if (FILES.stream().allMatch(file -> Files.exists(folder.resolve(file)))) {
        try {
          return new Elina(folder, statistics);
        } catch (LinkageError e) {
          throw new MissingException(
              "ELINA in "
                  + folder
                  + " does not load; its folder must be on LD_LIBRARY_PATH, with GMP and MPFR installed: "
                  + String.valueOf(e.getMessage())
                      .lines()
                      .limit(2)
                      .collect(Collectors.joining(" ")),
              e);
        }
      }
    }
    throw new MissingException(
        "ELINA was not found; looked for "
            + String.join(", ", FILES)
            + " in "
            + places.stream().map(Path::toString).collect(Collectors.joining(", "))
            + (System.getenv("ELINA_HOME") == null ? "; ELINA_HOME is not set" : ""),
        null);
  }

  private static List<Path> places() {
    List<Path> places =
        new ArrayList<>(List.of(Path.of(System.getProperty("invstream.home", ""), "native-libs")));
    Optional.ofNullable(System.getenv("ELINA_HOME"))
        .ifPresent(home -> places.add(Path.of(home, "lib")));
    String searched =
        System.getenv().getOrDefault("LD_LIBRARY_PATH", "")
            + ":/usr/local/lib:/usr/lib:/usr/lib64:/usr/lib/x86_64-linux-gnu:/usr/lib/aarch64-linux-gnu";
    Arrays.stream(searched.split(":"))
        .filter(entry -> !entry.isEmpty())
        .map(Path::of)
        .forEach(places::add);
    return places.stream().map(Path::toAbsolutePath).distinct().toList();
  }

  public Path folder() {
    return folder;
  }

  @Override
  public Domain octagons(List<Term> dimensions, Thresholds thresholds) {
    return new Delayed(
        new ElinaDomain(
            bindings, true, dimensions, Bounds.octagons(dimensions, thresholds), statistics),
        dimensions,
        OCTAGON_RADIUS);
  }

  @Override
  public Domain polyhedra(List<Term> dimensions) {
    return new ElinaDomain(bindings, false, dimensions, new Polyhedra(dimensions), statistics);
  }
}

package dev.invstream.cli;

import dev.invstream.analysis.Model;
import dev.invstream.compare.Configuration;
import java.util.Set;
import picocli.CommandLine.Option;

/** How a model is read. */
final class DialectOptions {
  private static final String INTEGER_SLASH = "--integer-slash";

  @Option(
      names = INTEGER_SLASH,
      description = "Read / between integers as div, as pySMT and pyvmt write it.")
  private boolean integerSlash;

  Configuration passTo(Configuration run) {
    return integerSlash ? run.plus(INTEGER_SLASH) : run;
  }

  Set<Model.Dialect> chosen() {
    return integerSlash ? Set.of(Model.Dialect.INTEGER_SLASH) : Set.of();
  }
}

package dev.invstream.cli;

import picocli.CommandLine.Option;
import dev.invstream.analysis.Model;
import java.util.Set;
/** How a model is read. */
final class DialectOptions {
  static final String INTEGER_SLASH = "--integer-slash";

  @Option(
      names = INTEGER_SLASH,
      description = "Read / between integers as div, as pySMT and pyvmt write it.")
  private boolean integerSlash;

  Set<Model.Dialect> chosen() {
    return integerSlash ? Set.of(Model.Dialect.INTEGER_SLASH) : Set.of();
  }
}

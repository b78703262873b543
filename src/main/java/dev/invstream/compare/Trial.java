package dev.invstream.compare;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;

/** One run to be made. */
public record Trial(Benchmark benchmark, Configuration configuration) {
  /** The same for the same content under the same name with the same options or command. */
  String key() {
    String identity =
        String.join(
            "\0",
            benchmark.name(),
            benchmark.sha256(),
            configuration.name(),
            configuration.command(),
            String.join("\0", configuration.options()));
    try {
      return Benchmark.sha256(new ByteArrayInputStream(identity.getBytes(StandardCharsets.UTF_8)))
          .substring(0, 32);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

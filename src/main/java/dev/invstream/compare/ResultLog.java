package dev.invstream.compare;

import dev.invstream.format.InputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * {@code results.jsonl}: one row a line, only ever appended to. A line without its end is what a
 * kill left behind, and is cut off. It is locked while it is open.
 */
final class ResultLog implements AutoCloseable {
  private final FileChannel channel;
  private final Map<String, Row> rows = new LinkedHashMap<>();

  private record Versioned(int format) {}

  ResultLog(Path file) throws IOException, InputException {
    byte[] stored = Files.exists(file) ? Files.readAllBytes(file) : new byte[0];
    int whole = stored.length;
    while (whole > 0 && stored[whole - 1] != '\n') {
      whole--;
    }
    List<String> lines = new String(stored, 0, whole, StandardCharsets.UTF_8).lines().toList();
    for (int i = 0; i < lines.size(); i++) {
      if (!lines.get(i).isBlank()) {
        Row row = parse(lines.get(i), file.toString(), i + 1);
        rows.putIfAbsent(row.trial().key(), row);
      }
    }
    channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    if (channel.tryLock() == null || channel.size() != stored.length) {
      channel.close();
      throw new IllegalArgumentException("another campaign is writing to " + file);
    }
    channel.truncate(whole).position(whole);
  }

  @SuppressWarnings("NullAway") // Gson leaves a missing field null, whatever its type says.
  static Row parse(String line, String file, int number) throws InputException {
    int format = Json.parse(line, Versioned.class).map(Versioned::format).orElse(0);
    if (format > Row.FORMAT) {
      throw new InputException(
          file, number, 1, "this row has format " + format + ", which needs a newer invstream");
    }
    return Json.parse(line, Row.class)
        .filter(
            row ->
                format == Row.FORMAT
                    && Stream.of(row.conditions(), row.machine(), row.trial(), row.outcome())
                        .allMatch(Objects::nonNull)
                    && row.trial().benchmark() != null
                    && row.trial().configuration() != null)
        .orElseThrow(
            () ->
                new InputException(
                    file,
                    number,
                    1,
                    "this is not a row of results; remove the line to have its run made again"));
  }

  synchronized List<Row> rows() {
    return List.copyOf(rows.values());
  }

  synchronized Optional<Row> find(Trial trial) {
    return Optional.ofNullable(rows.get(trial.key()));
  }

  /** Does nothing if the run has a row already. */
  synchronized void append(Row row) throws IOException {
    if (rows.putIfAbsent(row.trial().key(), row) == null) {
      ByteBuffer bytes = ByteBuffer.wrap(Json.line(row).getBytes(StandardCharsets.UTF_8));
      while (bytes.hasRemaining()) {
        channel.write(bytes);
      }
      channel.force(false);
    }
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}

package dev.invstream.cli;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Entries that outlive a crash of this process, in a nameless file that the launcher holds open. An
 * entry is a list of texts. Without the launcher, or without room on the disk, nothing is kept.
 */
final class Ledger {
  private static final String INPUT = "input";
  private static final String INPUT_ENDS = "input ends";

  private final List<List<String>> earlier = new ArrayList<>();
  private @Nullable RandomAccessFile file;

  Ledger(@Nullable String path) {
    try {
      if (path != null) {
        file = new RandomAccessFile(path, "rw");
        readAll(file);
      }
    } catch (IOException unavailable) {
      file = null;
    }
  }

  private void readAll(RandomAccessFile from) throws IOException {
    long whole = 0;
    from.seek(0);
    try {
      while (whole < from.length()) {
        List<String> entry = new ArrayList<>();
        for (int left = from.readInt(); left > 0; left--) {
          byte[] text = new byte[from.readInt()];
          from.readFully(text);
          entry.add(new String(text, StandardCharsets.UTF_8));
        }
        earlier.add(entry);
        whole = from.getFilePointer();
      }
    } catch (EOFException cutShort) {
      from.setLength(whole);
    }
  }

  /** The entries of this kind that the processes before this one have made, without the kind. */
  List<List<String>> earlier(String kind) {
    return earlier.stream()
        .filter(entry -> entry.get(0).equals(kind))
        .map(entry -> entry.subList(1, entry.size()))
        .toList();
  }

  /** Makes the entry at once after the deed, so that a crash hardly fits between the two. */
  synchronized void record(Runnable deed, List<String> entry) {
    List<byte[]> texts = entry.stream().map(text -> text.getBytes(StandardCharsets.UTF_8)).toList();
    ByteBuffer bytes =
        ByteBuffer.allocate(
            Integer.BYTES + texts.stream().mapToInt(text -> Integer.BYTES + text.length).sum());
    bytes.putInt(texts.size());
    texts.forEach(text -> bytes.putInt(text.length).put(text));
    deed.run();
    try {
      if (file != null) {
        file.write(bytes.array());
      }
    } catch (IOException full) {
      file = null;
    }
  }

  /** Whether an earlier process has read a whole model from a pipe. */
  boolean hasInput() {
    return !earlier(INPUT_ENDS).isEmpty();
  }

  InputStream input() {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    earlier(INPUT)
        .forEach(part -> all.writeBytes(part.get(0).getBytes(StandardCharsets.ISO_8859_1)));
    return new ByteArrayInputStream(all.toByteArray());
  }

  /** A pipe cannot be read twice, so what comes through it is kept. */
  InputStream keeping(InputStream pipe) {
    return new InputStream() {
      @Override
      public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
      }

      @Override
      public int read(byte[] buffer, int offset, int length) throws IOException {
        int count = pipe.read(buffer, offset, length);
        if (count > 0) {
          record(
              () -> {},
              List.of(INPUT, new String(buffer, offset, count, StandardCharsets.ISO_8859_1)));
        }
        return count;
      }
    };
  }

  /** Says that the pipe has given a whole model. */
  void inputEnds() {
    record(() -> {}, List.of(INPUT_ENDS));
  }
}

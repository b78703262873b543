package dev.invstream.format;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.XZInputStream;

/**
 * The content of an input, however it was saved: compressed or not, in UTF-8, UTF-16 or Latin-1,
 * with any line ends. It turns a position into a located error.
 */
public final class Source {
  private static final int XZ_MEMORY_KIB = 1 << 20;

  private final String name;
  private final byte[] bytes;
  private @Nullable String text;

  private Source(String name, byte[] bytes) {
    this.name = name;
    this.bytes = bytes;
  }

  public static Source of(String name, String text) {
    return new Source(name, text.getBytes(StandardCharsets.UTF_8));
  }

  public static Source read(Path file) throws InputException {
    String name = file.toString();
    if (Files.isDirectory(file)) {
      throw new InputException(
          name, 1, 1, "this is a folder; name a file in it, or run 'compare' on it");
    }
    try (InputStream stream = Files.newInputStream(file)) {
      requireFits(name, Files.size(file));
      return read(name, stream);
    } catch (IOException e) {
      String cause =
          e instanceof NoSuchFileException
              ? "no such file"
              : e instanceof AccessDeniedException ? "permission denied" : e.getMessage();
      throw new InputException(name, 1, 1, "cannot be read: " + cause);
    }
  }

  public static Source read(String name, InputStream stream) throws InputException {
    try {
      byte[] raw = stream.readNBytes(Limits.FILE_BYTES + 1);
      requireFits(name, raw.length);
      boolean compressed = startsWith(raw, 0x1f, 0x8b) || startsWith(raw, 0xfd, '7', 'z', 'X', 'Z');
      return new Source(name, compressed ? decompress(name, raw) : raw);
    } catch (IOException e) {
      throw new InputException(name, 1, 1, "cannot be read: " + e.getMessage());
    }
  }

  /** Measures first and stores second, so that a file too large is refused without the memory. */
  private static byte[] decompress(String name, byte[] raw) throws InputException {
    try {
      long size = 0;
      try (InputStream stream = decompressor(raw)) {
        byte[] buffer = new byte[1 << 16];
        for (int count = 0; count >= 0; count = stream.read(buffer)) {
          size += count;
          requireFits(name, size);
        }
      }
      try (InputStream stream = decompressor(raw)) {
        byte[] plain = new byte[(int) size];
        stream.readNBytes(plain, 0, plain.length);
        return plain;
      }
    } catch (IOException e) {
      throw new InputException(
          name, 1, 1, "the compressed data is truncated or damaged; fetch the file again");
    }
  }

  private static InputStream decompressor(byte[] raw) throws IOException {
    InputStream stream = new ByteArrayInputStream(raw);
    return raw[0] == 0x1f
        ? new GZIPInputStream(stream, 1 << 16)
        : new XZInputStream(stream, XZ_MEMORY_KIB);
  }

  private static void requireFits(String name, long size) throws InputException {
    if (size > Limits.FILE_BYTES) {
      throw new InputException(
          name, 1, 1, "the content is larger than the limit of " + Limits.FILE_BYTES + " bytes");
    }
  }

  private static boolean startsWith(byte[] bytes, int... prefix) {
    return bytes.length >= prefix.length
        && IntStream.range(0, prefix.length).allMatch(i -> (bytes[i] & 0xff) == prefix[i]);
  }

  public String name() {
    return name;
  }

  /** Whether this is binary AIGER, whose {@link #text} has one character for each byte. */
  public boolean isBinary() {
    return startsWith(bytes, 'a', 'i', 'g', ' ');
  }

  /** The decoded content, with every line end as a line feed. */
  public String text() {
    if (text == null && isBinary()) {
      text = new String(bytes, StandardCharsets.ISO_8859_1);
    } else if (text == null) {
      String decoded = decode();
      text =
          (decoded.startsWith("\uFEFF") ? decoded.substring(1) : decoded)
              .replace("\r\n", "\n")
              .replace('\r', '\n');
    }
    return text;
  }

  private String decode() {
    if (startsWith(bytes, 0xff, 0xfe, 0, 0) || startsWith(bytes, 0, 0, 0xfe, 0xff)) {
      return new String(bytes, Charset.forName("UTF-32"));
    } else if (startsWith(bytes, 0xff, 0xfe)
        || (bytes.length > 3 && bytes[0] != 0 && bytes[1] == 0 && bytes[3] == 0)) {
      return new String(bytes, StandardCharsets.UTF_16LE);
    } else if (startsWith(bytes, 0xfe, 0xff)
        || (bytes.length > 3 && bytes[0] == 0 && bytes[1] != 0 && bytes[2] == 0)) {
      return new String(bytes, StandardCharsets.UTF_16BE);
    }
    String plain = new String(bytes, StandardCharsets.UTF_8);
    if (plain.indexOf('\uFFFD') < 0) {
      return plain;
    }
    // A byte that is not UTF-8 is read as Latin-1, so that different names stay different.
    CharsetDecoder decoder = StandardCharsets.UTF_8.newDecoder();
    ByteBuffer in = ByteBuffer.wrap(bytes);
    CharBuffer out = CharBuffer.allocate(bytes.length);
    while (decoder.decode(in, out, true).isError()) {
      out.put((char) (in.get() & 0xff));
    }
    return out.flip().toString();
  }

  /** An error at a position in {@link #text}. */
  public InputException error(int offset, String cause) {
    String content = text();
    int end = Math.min(offset, content.length());
    int line = 1;
    for (int at = content.indexOf('\n'); at >= 0 && at < end; at = content.indexOf('\n', at + 1)) {
      line++;
    }
    return new InputException(name, line, end - content.lastIndexOf('\n', end - 1), cause);
  }

  public String warning(int offset, String cause) {
    return String.valueOf(error(offset, "warning: " + cause).getMessage());
  }

  /** A piece of the input, quoted and made safe and short enough for a message. */
  public static String quote(String piece) {
    String shown = piece.length() > 60 ? piece.substring(0, 60) + "..." : piece;
    return "'" + shown.replaceAll("\\p{Cc}", "?") + "'";
  }
}

package dev.invstream.format;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Writes a file whole or not at all: beside its place first, then moved there in one step. */
public final class WholeFile {
  /** Shared by the process, because it is the process that may have to halt in mid-write. */
  private static final Set<Path> UNFINISHED = ConcurrentHashMap.newKeySet();

  private WholeFile() {}

  /** Removes what is being written. For a process that is about to halt. */
  public static void removeUnfinished() {
    UNFINISHED.forEach(part -> part.toFile().delete());
  }

  public static void write(Path file, String text) throws IOException {
    write(file, text.getBytes(StandardCharsets.UTF_8));
  }

  /** The exception's message names the file and the cause. */
  public static void write(Path file, byte[] content) throws IOException {
    try {
      if (Files.exists(file) && !Files.isRegularFile(file)) {
        // A device or a pipe must not be replaced.
        Files.write(file, content);
        return;
      }
      Path target = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
      Path part =
          target.resolveSibling(
              ".invstream-" + ProcessHandle.current().pid() + "-" + System.nanoTime() + ".part");
      UNFINISHED.add(part);
      try {
        Files.write(part, content);
        Files.move(part, target, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(part);
        UNFINISHED.remove(part);
      }
    } catch (IOException e) {
      throw failure(file, e);
    }
  }

  /** Makes a folder and those above it, with a message like that of {@link #write}. */
  public static void createFolder(Path folder) throws IOException {
    try {
      Files.createDirectories(folder);
    } catch (IOException e) {
      throw failure(folder, e);
    }
  }

  private static IOException failure(Path file, IOException e) {
    String cause =
        e instanceof NoSuchFileException
            ? "no such folder"
            : e instanceof AccessDeniedException
                ? "permission denied"
                : e instanceof FileSystemException other
                    ? Objects.requireNonNullElse(other.getReason(), "a file is in the way")
                    : e.getMessage();
    return new IOException("cannot write " + file + ": " + cause, e);
  }
}

package dev.invstream.testing;

import com.microsoft.z3.Native;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** The bundled Z3 on one SMT-LIB file, as the peer in benchmarks. Usage: FILE [NAME=VALUE...]. */
public final class PlainZ3 {
  private PlainZ3() {}

  public static void main(String[] args) throws IOException {
    Arrays.stream(args)
        .skip(1)
        .map(setting -> setting.split("="))
        .forEach(setting -> Native.globalParamSet(setting[0], setting[1]));
    System.out.print(
        Native.evalSmtlib2String(
            Native.mkContext(Native.mkConfig()), Files.readString(Path.of(args[0]))));
  }
}

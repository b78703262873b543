package tools.aqua.turnkey.support;

import dev.invstream.solver.NativeLibraries;
import java.io.InputStream;
import java.util.function.Function;

/**
 * The hook that Z3's Java binding calls to load its native code. It stands in for the class of the
 * same name in turnkey-support, which unpacks the libraries anew at each start and has no switch.
 */
public final class TurnKey {
  private TurnKey() {}

  /** The binding fixes the signature. The resources are found without its function. */
  public static void load(String prefix, Function<String, InputStream> resources) {
    String os = NativeLibraries.operatingSystem();
    String suffix = os.equals("linux") ? ".so" : os.equals("osx") ? ".dylib" : ".dll";
    String folder = prefix + "/" + os + "/" + (NativeLibraries.isArm() ? "aarch64" : "amd64");
    NativeLibraries.load("z3", folder, "libz3" + suffix, "libz3java" + suffix);
  }
}

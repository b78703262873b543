package dev.invstream.domain.elina;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import com.sun.jna.Structure;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The C functions that we call. Java names are the C names in camel case. */
final class Bindings {
  private static final int GLOBAL_AND_LAZY = 0x101;

  final Core core;
  final Octagons octagons;
  final Polyhedra polyhedra;
  final C c;

  /** {@code elina_lincons0_array_t}. */
  @Structure.FieldOrder({"items", "size"})
  public static final class ConstraintArray extends Structure implements Structure.ByValue {
    public @Nullable Pointer items;
    public long size;
  }

  /** libelinaux. */
  interface Core extends com.sun.jna.Library {
    void elinaManagerFree(Pointer manager);

    Pointer elinaAbstract0Top(Pointer manager, long integers, long reals);

    Pointer elinaAbstract0OfBox(Pointer manager, long integers, long reals, Pointer intervals);

    Pointer elinaAbstract0MeetLinconsArray(
        Pointer manager, byte destructive, Pointer element, Pointer constraints);

    Pointer elinaAbstract0Join(Pointer manager, byte destructive, Pointer left, Pointer right);

    Pointer elinaAbstract0Widening(Pointer manager, Pointer smaller, Pointer larger);

    ConstraintArray elinaAbstract0ToLinconsArray(Pointer manager, Pointer element);

    void elinaAbstract0Free(Pointer manager, Pointer element);

    ConstraintArray elinaLincons0ArrayMake(long size);

    void elinaLincons0ArrayClear(Pointer constraints);

    Pointer elinaLinexpr0Alloc(int sparse, long size);

    byte elinaLinexpr0SetCoeffScalarInt(Pointer expression, int dimension, int value);

    void elinaLinexpr0SetCstScalarInt(Pointer expression, int value);
  }

  /** liboptoct. */
  interface Octagons extends com.sun.jna.Library {
    Pointer optOctManagerAlloc();
  }

  /** liboptpoly. */
  interface Polyhedra extends com.sun.jna.Library {
    Pointer optPkManagerAlloc(byte strict);
  }

  /** libm and libc. */
  interface C extends com.sun.jna.Library {
    int fegetround();

    int fesetround(int mode);

    @Nullable Pointer fopen(String path, String mode);
  }

  /** A stock build has no run path, so its folder must be on the loader's search path. */
  Bindings(Path folder) {
    com.sun.jna.FunctionMapper snakeCase =
        (library, method) -> method.getName().replaceAll("([A-Z])", "_$1").toLowerCase(Locale.ROOT);
    Map<String, Object> options =
        Map.of(
            com.sun.jna.Library.OPTION_FUNCTION_MAPPER,
            snakeCase,
            com.sun.jna.Library.OPTION_OPEN_FLAGS,
            GLOBAL_AND_LAZY);
    core = Native.load(folder.resolve("libelinaux.so").toString(), Core.class, options);
    octagons = Native.load(folder.resolve("liboptoct.so").toString(), Octagons.class, options);
    polyhedra = Native.load(folder.resolve("liboptpoly.so").toString(), Polyhedra.class, options);
    c = Native.load("m", C.class);
    // ELINA reports overflow with printf. Java writes to the descriptors, not through C's streams.
    Pointer nowhere = c.fopen("/dev/null", "w");
    for (String stream : nowhere == null ? List.<String>of() : List.of("stdout", "stderr")) {
      NativeLibrary.getProcess().getGlobalVariableAddress(stream).setPointer(0, nowhere);
    }
  }
}

package dev.invstream.domain.elina;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An element in ELINA's memory that grows in place. It has a manager of its own, so any one thread
 * at a time may use it, and the collector's thread may free it once nobody holds it. The offsets
 * are those of the 64-bit structures.
 */
final class NativeElement implements AutoCloseable {
  private static final Cleaner CLEANER = Cleaner.create();
  private static final int CONSTRAINT_BYTES = 24;
  private static final int TERM_BYTES = 24;
  private static final int COEFFICIENT_BYTES = 16;
  private static final double EXACT_DOUBLES = 0x1p52;
  private static final byte KEEP = 0;

  private final Bindings.Core core;
  private final boolean octagon;
  private final int size;
  private final Handles handles;
  private final Cleaner.Cleanable cleanable;

  /** All that must be freed. It is apart from the element, which it must not keep reachable. */
  private static final class Handles implements Runnable {
    /** All of them: JNA unloads a library that nobody holds, and the manager points into each. */
    final Bindings bindings;

    final Pointer manager;

    /** The header of a constraint array, or the arguments of a box. */
    final Memory scratch;

    volatile @Nullable Pointer element;

    Handles(Bindings bindings, Pointer manager, int size) {
      this.bindings = bindings;
      this.manager = manager;
      scratch = new Memory(16 + 40L * size);
    }

    void replace(@Nullable Pointer next) {
      if (element != null) {
        bindings.core.elinaAbstract0Free(manager, element);
      }
      element = next;
    }

    @Override
    public void run() {
      try {
        replace(null);
        bindings.core.elinaManagerFree(manager);
        scratch.close();
      } finally {
        Reference.reachabilityFence(bindings);
      }
    }
  }

  /** The numbers in the rows must fit an int. */
  NativeElement(Bindings bindings, boolean octagon, int size, List<Row> rows) {
    this.octagon = octagon;
    this.size = size;
    core = bindings.core;
    // Allocating a manager leaves the thread rounding upward, which would change Java's arithmetic.
    int rounding = bindings.c.fegetround();
    Pointer manager =
        octagon
            ? bindings.octagons.optOctManagerAlloc()
            : bindings.polyhedra.optPkManagerAlloc((byte) 0);
    bindings.c.fesetround(rounding);
    handles = new Handles(bindings, manager, size);
    handles.replace(meet(rows));
    cleanable = CLEANER.register(this, handles);
  }

  /** Joins the point, and then widens the old element by the result if asked to. */
  void grow(long[] point, boolean widening) {
    Pointer old = Objects.requireNonNull(handles.element);
    try {
      // The polyhedra's of_box crashes.
      Pointer added = octagon ? box(point) : meet(Row.of(point));
      Pointer joined = core.elinaAbstract0Join(handles.manager, KEEP, old, added);
      core.elinaAbstract0Free(handles.manager, added);
      if (widening) {
        handles.replace(core.elinaAbstract0Widening(handles.manager, old, joined));
        core.elinaAbstract0Free(handles.manager, joined);
      } else {
        handles.replace(joined);
      }
    } finally {
      Reference.reachabilityFence(this);
    }
  }

  /** Lays out an array of intervals, the intervals, and one double for both ends of each. */
  private Pointer box(long[] point) {
    long base = Pointer.nativeValue(handles.scratch);
    long[] words = new long[5 * size];
    for (int d = 0; d < size; d++) {
      int interval = size + 4 * d;
      words[d] = base + 8L * interval;
      words[interval] = base + 8L * (interval + 2);
      words[interval + 1] = words[interval];
      words[interval + 3] = Double.doubleToRawLongBits((double) point[d]);
    }
    handles.scratch.write(0, words, 0, words.length);
    return core.elinaAbstract0OfBox(handles.manager, 0, size, handles.scratch);
  }

  private Pointer meet(List<Row> rows) {
    Pointer top = core.elinaAbstract0Top(handles.manager, 0, size);
    if (rows.isEmpty()) {
      return top;
    }
    Pointer items = hold(core.elinaLincons0ArrayMake(rows.size()));
    for (int i = 0; i < rows.size(); i++) {
      Row row = rows.get(i);
      Pointer expression = core.elinaLinexpr0Alloc(1, row.dimensions.length);
      for (int j = 0; j < row.dimensions.length; j++) {
        core.elinaLinexpr0SetCoeffScalarInt(
            expression, row.dimensions[j], (int) row.coefficients[j]);
      }
      core.elinaLinexpr0SetCstScalarInt(expression, (int) row.constant);
      items.setPointer((long) i * CONSTRAINT_BYTES, expression);
      items.setInt((long) i * CONSTRAINT_BYTES + 8, row.equation ? 0 : 1);
    }
    Pointer element =
        core.elinaAbstract0MeetLinconsArray(handles.manager, KEEP, top, handles.scratch);
    core.elinaLincons0ArrayClear(handles.scratch);
    core.elinaAbstract0Free(handles.manager, top);
    return element;
  }

  /** Puts the array's header in the scratch memory, and gives its items. */
  private Pointer hold(Bindings.ConstraintArray array) {
    handles.scratch.setPointer(0, array.items);
    handles.scratch.setLong(8, array.size);
    return Objects.requireNonNullElse(array.items, handles.scratch);
  }

  /** The constraints. Throws ArithmeticException if one has a number that a row cannot hold. */
  List<Row> rows() {
    Bindings.ConstraintArray array =
        core.elinaAbstract0ToLinconsArray(handles.manager, Objects.requireNonNull(handles.element));
    Pointer items = hold(array);
    try {
      List<Row> rows = new ArrayList<>();
      for (long at = 0; at < array.size * CONSTRAINT_BYTES; at += CONSTRAINT_BYTES) {
        rows.add(row(items.getPointer(at), items.getInt(at + 8) == 0));
      }
      return rows;
    } finally {
      core.elinaLincons0ArrayClear(handles.scratch);
      Reference.reachabilityFence(this);
    }
  }

  private Row row(Pointer expression, boolean equation) {
    double constant = scalar(expression.getPointer(8));
    // The closure of a widened octagon has halves.
    int scale = constant == Math.rint(constant) ? 1 : 2;
    boolean sparse = expression.getInt(16) == 1;
    int length = (int) expression.getLong(24);
    Pointer entries = expression.getPointer(32);
    int[] dimensions = new int[length];
    long[] coefficients = new long[length];
    int used = 0;
    for (int i = 0; i < length; i++) {
      long at = (long) i * (sparse ? TERM_BYTES : COEFFICIENT_BYTES);
      dimensions[used] = sparse ? entries.getInt(at) : i;
      if (dimensions[used] >= 0 && dimensions[used] < size) {
        coefficients[used] = whole(scale * scalar(entries.getPointer(at + (sparse ? 16 : 8))));
        used += coefficients[used] == 0 ? 0 : 1;
      }
    }
    return new Row(
        equation,
        whole(scale * constant),
        Arrays.copyOf(dimensions, used),
        Arrays.copyOf(coefficients, used));
  }

  private static long whole(double number) {
    if (number != Math.rint(number) || Math.abs(number) >= EXACT_DOUBLES) {
      throw new ArithmeticException(number + " is no small whole number");
    }
    return (long) number;
  }

  /** A double or a GMP fraction. */
  private static double scalar(Pointer scalar) {
    if (scalar.getInt(0) == 0) {
      return scalar.getDouble(8);
    }
    Pointer fraction = scalar.getPointer(8);
    return integer(fraction, 0) / integer(fraction, 16);
  }

  /** A GMP integer has the signed count of its limbs, and the limbs. Not a number if it is long. */
  private static double integer(Pointer fraction, int offset) {
    int limbs = fraction.getInt(offset + 4L);
    long low = limbs == 0 ? 0 : fraction.getPointer(offset + 8L).getLong(0);
    return Math.abs(limbs) > 1 || low < 0 || low >= EXACT_DOUBLES
        ? Double.NaN
        : (double) limbs * low;
  }

  @Override
  public void close() {
    cleanable.clean();
  }
}

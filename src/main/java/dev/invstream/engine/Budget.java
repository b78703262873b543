package dev.invstream.engine;

import java.util.function.BooleanSupplier;

/** A share of an engine's time. Asking whether it is spent also passes the checkpoint. */
public final class Budget implements BooleanSupplier {
  private final Bus bus;
  private final long end;

  public Budget(Bus bus, long millis) {
    this.bus = bus;
    end = bus.workMillis() + millis;
  }

  public static Budget endless(Bus bus) {
    return new Budget(bus, Long.MAX_VALUE / 4);
  }

  public long remaining() {
    return Math.max(0, end - bus.workMillis());
  }

  /** Whether the time is spent. */
  @Override
  public boolean getAsBoolean() {
    bus.checkpoint();
    return remaining() == 0;
  }
}

package dev.invstream.engine;

import java.util.function.BooleanSupplier;

/** A share of an engine's time. Asking whether it is spent also passes the checkpoint. */
public final class Budget implements BooleanSupplier {
  private final Context context;
  private final long end;

  public Budget(Context context, long millis) {
    this.context = context;
    end = context.resources().workMillis() + millis;
  }

  public static Budget endless(Context context) {
    return new Budget(context, Long.MAX_VALUE / 4);
  }

  public long remaining() {
    return Math.max(0, end - context.resources().workMillis());
  }

  /** Whether the time is spent. */
  @Override
  public boolean getAsBoolean() {
    context.resources().checkpoint();
    return remaining() == 0;
  }
}

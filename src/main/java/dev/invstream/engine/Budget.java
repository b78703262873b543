package dev.invstream.engine;

import java.util.function.BooleanSupplier;

/** A share of an engine's time. Asking whether it is spent also passes the checkpoint. */
public final class Budget implements BooleanSupplier {
  private final Context context;
  private final long end;

  private final long lastQuery;

  public Budget(Context context, long millis) {
    this(context, millis, Long.MAX_VALUE / 4);
  }

  /** It is also spent after so many queries. */
  public Budget(Context context, long millis, long queries) {
    this.context = context;
    lastQuery = context.resources().queries() + queries;
    end = context.resources().workMillis() + millis;
  }

  public static Budget endless(Context context) {
    return new Budget(context, Long.MAX_VALUE / 4);
  }

  public long remaining() {
    Resources resources = context.resources();
    return resources.queries() >= lastQuery ? 0 : Math.max(0, end - resources.workMillis());
  }

  /** Whether the time is spent. */
  @Override
  public boolean getAsBoolean() {
    context.resources().checkpoint();
    return remaining() == 0;
  }
}

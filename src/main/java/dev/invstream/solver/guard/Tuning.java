package dev.invstream.solver.guard;

/**
 * The numbers of the rewritings.
 *
 * @param enumeratedBits a constant array is spelt cell by cell up to this index width
 * @param smallBits Z3 confuses different constant arrays up to this index width
 * @param plainMillis how long a query with {@code to_int} is tried before it is given case splits
 * @param widestSplit the most cases of one split
 */
record Tuning(int enumeratedBits, int smallBits, long plainMillis, int widestSplit) {
  static final Tuning DEFAULT = new Tuning(8, 13, 50, 32);
}

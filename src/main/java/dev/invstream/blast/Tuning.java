package dev.invstream.blast;

/**
 * The sizes up to which terms become gates.
 *
 * @param memoryBits the bits of the largest memory that is spelt out
 * @param smallMemoryBits the bits of the largest memory for which spelling out is the better way
 * @param productWidth the widest product or quotient, whose circuit is quadratic
 */
record Tuning(int memoryBits, int smallMemoryBits, int productWidth) {
  static final Tuning USED = new Tuning(1 << 17, 1 << 10, 1024);
}

package dev.invstream.format;

/**
 * How large an input may be. Each limit is far above real use; past it a reader refuses at once.
 */
public final class Limits {
  /** Bytes of a file, after decompression. */
  public static final int FILE_BYTES = 1 << 30;

  /** Open parentheses. */
  public static final int NESTING = 500_000;

  /** Quantifiers and lambdas inside each other. */
  public static final int BINDER_NESTING = 200;

  /** Variables that one variable of a datatype takes in its encoding. */
  public static final int ENCODED_VARIABLES = 10_000;

  /** Parts of one sort, after its aliases and records are expanded. */
  public static final int SORT_SIZE = 200;

  public static final int BIT_WIDTH = 1 << 18;

  /** Digits of a decimal number, written or computed. */
  public static final int NUMERAL_DIGITS = 100_000;

  /** The exponent of a power whose base is not a constant. */
  public static final int EXPONENT = 1000;

  /** Terms made by expanding definitions, beyond one for each character of the file. */
  public static final int EXPANSION = 1_000_000;

  /** Any count in an AIGER header. */
  public static final int AIGER_COUNT = 50_000_000;

  /** The inputs of a binary AIGER file, which take no room in it. */
  public static final int AIGER_INPUTS = 1_000_000;

  private Limits() {}
}

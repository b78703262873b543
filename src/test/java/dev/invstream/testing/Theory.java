package dev.invstream.testing;

/** What a random system uses besides sums and comparisons. */
public enum Theory {
  LINEAR,
  DIVISION,
  PRODUCTS,
  /** The variable z is a memory of two one-bit cells. */
  ARRAYS,
  /** The variable z is one of four elements of a declared sort, numbered by a function. */
  SORTS,
  /** The variable z is a real that counts in halves. Not for words. */
  REALS
}

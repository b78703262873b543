package dev.invstream.analysis;

/** What is known of a property. The order is from best to worst. */
public enum Result {
  SAFE,
  UNKNOWN,
  UNSAFE
}

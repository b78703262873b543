package dev.invstream.solver;

/** The result of a query. Nothing follows from {@code UNKNOWN}. */
public enum Answer {
  SAT,
  UNSAT,
  UNKNOWN
}

/**
 * Invariants of a circuit's signals. Families of formulas are weakened by simulated states and by
 * counterexamples to induction, 64 states at a time, until what is left is inductive.
 */
package dev.invstream.engine.signals;

/** Turns what holds on all sampled states into lemmas, by IC3 and k-induction. */
package dev.invstream.engine.conjecture;

/** Computes the values of terms, with no solver. */
package dev.invstream.term.eval;

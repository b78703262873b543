/** Polynomials over terms, and their ideals. */
package dev.invstream.term.algebra;

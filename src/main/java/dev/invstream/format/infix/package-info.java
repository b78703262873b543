/** Formulas and traces for people to read. */
package dev.invstream.format.infix;

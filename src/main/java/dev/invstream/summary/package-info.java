/** Turns a stream into few formulas that say the same. */
package dev.invstream.summary;

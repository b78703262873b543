/** AIGER 1.9 with reset functions, in text and binary. */
package dev.invstream.format.aiger;

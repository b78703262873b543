/** SMT-LIB text: s-expressions, sorts and terms. VMT and the evidence formats are built on it. */
package dev.invstream.format.smt;

/** Polynomial equalities. */
package dev.invstream.domain.polynomial;

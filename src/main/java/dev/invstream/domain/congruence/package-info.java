/** Relational congruences: lattices of integer points, and affine relations among words. */
package dev.invstream.domain.congruence;

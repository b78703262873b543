/** Universally quantified clauses over declared sorts, and the finite structures they hold in. */
package dev.invstream.domain.quantified;

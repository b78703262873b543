/** ELINA's octagons and polyhedra through JNA, with our own as the fallback. */
package dev.invstream.domain.elina;

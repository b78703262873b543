/** Real algebraic numbers, which models of non-linear formulas over the reals may need. */
package dev.invstream.term.roots;

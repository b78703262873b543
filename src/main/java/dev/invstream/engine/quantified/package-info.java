/**
 * Engines for models over declared sorts. They search on small instances with the SAT core, and ask
 * the SMT solver only whether what they found holds for every size.
 */
package dev.invstream.engine.quantified;

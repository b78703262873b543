/** VMT: SMT-LIB with annotations that say what the transition system is. */
package dev.invstream.format.vmt;

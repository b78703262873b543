/** Transition systems, their properties and their evidence, as data. */
package dev.invstream.system;

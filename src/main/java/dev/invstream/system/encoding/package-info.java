/** Enumerations and records as numbers and separate variables, and the way back. */
package dev.invstream.system.encoding;

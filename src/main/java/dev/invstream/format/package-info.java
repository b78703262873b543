/** Models and evidence as text: reading with located errors, and writing. */
package dev.invstream.format;

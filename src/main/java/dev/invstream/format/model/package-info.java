/** Tells the three input formats apart. */
package dev.invstream.format.model;

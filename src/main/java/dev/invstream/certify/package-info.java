/** Checks evidence against the unprocessed system. It shares no code with the engines or passes. */
package dev.invstream.certify;

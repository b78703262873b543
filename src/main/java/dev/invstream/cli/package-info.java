/** The command line, built on the public API. */
package dev.invstream.cli;

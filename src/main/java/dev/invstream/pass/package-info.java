/** Passes that make a system smaller, each with its way back for evidence. */
package dev.invstream.pass;

/** The engines that work on terms. */
package dev.invstream.engine.word;

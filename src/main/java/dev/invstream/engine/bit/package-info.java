/** Engines that work on gates, with the SAT core. */
package dev.invstream.engine.bit;

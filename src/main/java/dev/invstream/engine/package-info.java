/** The engines. Each reads a system and talks only to its {@link dev.invstream.engine.Bus}. */
package dev.invstream.engine;

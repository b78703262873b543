/** The engines. Each sees a run only through its {@link dev.invstream.engine.Context}. */
package dev.invstream.engine;

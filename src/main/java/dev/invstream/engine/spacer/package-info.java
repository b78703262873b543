/** Z3's Horn engine as one more engine. */
package dev.invstream.engine.spacer;

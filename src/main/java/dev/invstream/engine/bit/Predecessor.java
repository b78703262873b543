package dev.invstream.engine.bit;

import java.util.BitSet;

/**
 * A set of states, and the input under which they all do what was asked.
 *
 * @param hidden the literals over latches outside the abstraction that this also takes
 */
record Predecessor(Cube cube, BitSet inputs, Cube hidden) {}

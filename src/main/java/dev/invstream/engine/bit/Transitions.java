package dev.invstream.engine.bit;

import dev.invstream.aig.AigSolver;
import dev.invstream.circuit.Circuit;
import dev.invstream.circuit.Lanes;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Steps that the solvers have found, and the frames that still have their first state. Most of
 * IC3's queries are satisfiable, often by a step seen before, and 64 of these are tried at once.
 */
final class Transitions {

  private static final int LANES = Long.SIZE;

  private final Circuit circuit;
  private final int[] latches;
  private final int[] leaves;

  /** The place of each latch and input in {@code leaves}, by node; else -1. */
  private final int[] places;

  /** By node, a literal over a latch's place whose next value it is; else -1. */
  private final int[] feeds;

  private final Lanes simulation;
  private final Block[] blocks;
  private final SplittableRandom random = new SplittableRandom(1);
  private int stored;
  private int frames;
  private Block found;
  private long foundLane;

  /** 64 steps, one in each bit of the words. */
  private final class Block {
    final long[] now = new long[leaves.length];

    /** For each literal over a latch, the steps that are known to make it true. */
    final long[] next = new long[2 * latches.length];

    /** For each frame, the steps that start in it. */
    long[] inFrame = new long[frames];

    long startsIn(int[] cube) {
      long lanes = -1;
      for (int i = 0; i < cube.length && lanes != 0; i++) {
        lanes &= now[places[cube[i] >> 1]] ^ -(cube[i] & 1);
      }
      return lanes;
    }
  }

  Transitions(Circuit circuit) {
    this.circuit = circuit;
    latches = circuit.latches();
    leaves = IntStream.concat(Arrays.stream(latches), Arrays.stream(circuit.inputs())).toArray();
    places = new int[circuit.aig().size()];
    simulation = new Lanes(circuit);
    Arrays.fill(places, -1);
    feeds = places.clone();
    for (int i = 0; i < leaves.length; i++) {
      places[leaves[i]] = i;
    }
    for (int i = 0; i < latches.length; i++) {
      int next = circuit.next(2 * latches[i]);
      feeds[next >> 1] = 2 * i + (next & 1);
    }
    blocks =
        new Block
            [Math.max(
                2,
                Math.min(
                    Tuning.USED.transitionBlocks(),
                    Tuning.USED.transitionWords() / (1 + leaves.length)))];
    Arrays.setAll(blocks, i -> new Block());
    found = blocks[0];
  }

  /** Adds a frame, which has all states of the one before. */
  void extend() {
    frames++;
    for (Block block : blocks) {
      block.inFrame = Arrays.copyOf(block.inFrame, frames);
      block.inFrame[frames - 1] = frames > 1 ? block.inFrame[frames - 2] : 0;
    }
  }

  void clear() {
    for (Block block : blocks) {
      Arrays.fill(block.inFrame, 0);
    }
  }

  /** Keeps the model of a frame's solver in the place of the oldest. */
  void add(AigSolver model, int frame) {
    Block block = blocks[stored / LANES];
    long lane = 1L << stored;
    if (lane == 1) {
      Arrays.setAll(block.now, i -> random.nextLong());
      Arrays.fill(block.next, 0);
      Arrays.fill(block.inFrame, 0);
    }
    for (int i = model.coneSize() - 1; i >= 0; i--) {
      int literal = model.coneLiteral(i);
      // The stream's lemmas bring nodes of their own.
      int node = literal >> 1 < places.length ? literal >> 1 : 0;
      if (places[node] >= 0) {
        long others = block.now[places[node]] & ~lane;
        block.now[places[node]] = (literal & 1) == 0 ? others | lane : others;
      }
      if (node > 0 && feeds[node] >= 0) {
        block.next[feeds[node] ^ (literal & 1)] |= lane;
      }
    }
    for (int at = frame; at < frames; at++) {
      block.inFrame[at] |= lane;
    }
    stored = (stored + 1) % (blocks.length * LANES);
    if (stored % LANES == 0) {
      complete(block);
    }
  }

  /** A model has only its query's cone. Simulation gives the other latches' next values. */
  private void complete(Block block) {
    simulation.set(leaves, block.now);
    simulation.evaluate();
    for (int i = 0; i < latches.length; i++) {
      block.next[2 * i] = simulation.get(circuit.next(2 * latches[i]));
      block.next[2 * i + 1] = ~block.next[2 * i];
    }
  }

  /** The frames up to this one have lost the cube. */
  void exclude(int[] cube, int frame) {
    for (Block block : blocks) {
      long lost = block.startsIn(cube);
      for (int at = frame; at >= 0 && (block.inFrame[at] & lost) != 0; at--) {
        block.inFrame[at] &= ~lost;
      }
    }
  }

  /** Looks for a step from the frame into the cube, the newest first. */
  boolean find(int[] cube, int frame, boolean fromOutside) {
    for (int age = 0; age < blocks.length; age++) {
      Block block = blocks[(stored / LANES + blocks.length - age) % blocks.length];
      long lanes = block.inFrame[frame];
      for (int i = 0; i < cube.length && lanes != 0; i++) {
        lanes &= block.next[2 * places[cube[i] >> 1] + (cube[i] & 1)];
      }
      lanes &= fromOutside && lanes != 0 ? ~block.startsIn(cube) : -1;
      if (lanes != 0) {
        found = block;
        foundLane = Long.highestOneBit(lanes);
        return true;
      }
    }
    return false;
  }

  /** Whether a literal over a latch or an input is true at the start of the step last found. */
  boolean isTrue(int literal) {
    return ((found.now[places[literal >> 1]] ^ -(literal & 1)) & foundLane) != 0;
  }
}

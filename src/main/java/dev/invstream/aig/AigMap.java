package dev.invstream.aig;

import dev.invstream.sat.IntList;
import java.util.Arrays;
import java.util.function.IntBinaryOperator;
import java.util.function.IntUnaryOperator;

/**
 * A function on a graph's literals, given on the leaves and computed on demand for the gates. With
 * {@link Aig#and} it copies or substitutes; with {@code &} on 0 and 1 it evaluates.
 */
public final class AigMap {
  private final Aig source;
  private final IntUnaryOperator leaves;
  private final IntBinaryOperator gates;
  private final IntList stack = new IntList();

  /** One more than the image of each node, so that 0 is "not yet". */
  private int[] images = {1};

  /** {@code leaves} maps a leaf node to a literal. It must not call this map. */
  public AigMap(Aig source, IntUnaryOperator leaves, IntBinaryOperator gates) {
    this.source = source;
    this.leaves = leaves;
    this.gates = gates;
  }

  public int apply(int literal) {
    if (literal >> 1 >= images.length) {
      images = Arrays.copyOf(images, Math.max(source.size(), images.length + images.length / 2));
    }
    stack.add(literal >> 1);
    while (!stack.isEmpty()) {
      int node = stack.last();
      if (images[node] != 0) {
        stack.pop();
      } else if (!source.isGate(node)) {
        images[node] = leaves.applyAsInt(node) + 1;
      } else if (images[source.left(node) >> 1] == 0) {
        stack.add(source.left(node) >> 1);
      } else if (images[source.right(node) >> 1] == 0) {
        stack.add(source.right(node) >> 1);
      } else {
        images[node] = gates.applyAsInt(image(source.left(node)), image(source.right(node))) + 1;
      }
    }
    return image(literal);
  }

  private int image(int literal) {
    return (images[literal >> 1] - 1) ^ (literal & 1);
  }
}

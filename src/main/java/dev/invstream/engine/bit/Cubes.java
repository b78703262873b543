package dev.invstream.engine.bit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A list of cubes, with their signatures side by side so that a scan seldom leaves that array. */
final class Cubes {
  private final List<Cube> cubes = new ArrayList<>();
  private long[] signatures = new long[8];

  int size() {
    return cubes.size();
  }

  List<Cube> toList() {
    return new ArrayList<>(cubes);
  }

  void add(Cube cube) {
    if (size() == signatures.length) {
      signatures = Arrays.copyOf(signatures, 2 * size());
    }
    signatures[size()] = cube.signature;
    cubes.add(cube);
  }

  /** One that has all states of this cube. */
  @Nullable Cube covering(Cube cube) {
    long foreign = ~cube.signature;
    for (int i = 0, size = size(); i < size; i++) {
      if ((signatures[i] & foreign) == 0 && cubes.get(i).covers(cube)) {
        return cubes.get(i);
      }
    }
    return null;
  }

  /** Removes those that the cube covers, and says whether one of them was the same as it. */
  boolean removeCoveredBy(Cube cube) {
    boolean same = false;
    for (int i = size() - 1; i >= 0; i--) {
      if ((cube.signature & ~signatures[i]) == 0 && cube.covers(cubes.get(i))) {
        same |= cubes.get(i).literals.length == cube.literals.length;
        signatures[i] = signatures[size() - 1];
        cubes.set(i, cubes.get(size() - 1));
        cubes.remove(size() - 1);
      }
    }
    return same;
  }
}

package dev.invstream.blast;

import dev.invstream.aig.Aig;
import dev.invstream.term.Op;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.IntUnaryOperator;

/**
 * Memories that are not spelt out: only their reads become gates. A read goes back through the
 * writes, and at the start gives what an earlier read of the same address gave, or a new word. A
 * memory is named by a handle, which stands where a word's literals would.
 */
final class Memories {
  private final Aig aig;
  private final Words words;
  private final List<Memory> memories = new ArrayList<>();

  /**
   * A memory is one of four things. With two parents: the first if {@code word[0]} holds, else the
   * second. With one: that with {@code word} written at {@code address}. With none: {@code word} in
   * every cell, or anything if there is no word.
   */
  private static final class Memory {
    final List<Memory> parents;
    final int[] address;
    final int[] word;
    final Map<List<Integer>, int[]> reads = new LinkedHashMap<>();

    Memory(List<Memory> parents, int[] address, int[] word) {
      this.parents = parents;
      this.address = address;
      this.word = word;
    }
  }

  Memories(Aig aig) {
    this.aig = aig;
    words = new Words(aig);
  }

  int[] arbitrary() {
    return filled(new int[0]);
  }

  int[] filled(int[] word) {
    return add(List.of(), new int[0], word);
  }

  int[] write(int[] memory, int[] address, int[] word) {
    return add(List.of(memories.get(memory[0])), address, word);
  }

  int[] choose(int condition, int[] then, int[] otherwise) {
    if (condition <= Aig.TRUE) {
      return condition == Aig.TRUE ? then : otherwise;
    }
    return add(
        List.of(memories.get(then[0]), memories.get(otherwise[0])),
        new int[0],
        new int[] {condition});
  }

  private int[] add(List<Memory> parents, int[] address, int[] word) {
    memories.add(new Memory(parents, address, word));
    return new int[] {memories.size() - 1};
  }

  int[] read(int[] handle, int[] address, int width) {
    List<Integer> key = Arrays.stream(address).boxed().toList();
    Memory root = memories.get(handle[0]);
    Deque<Memory> stack = new ArrayDeque<>(List.of(root));
    while (!root.reads.containsKey(key)) {
      Memory memory = stack.element();
      List<int[]> below =
          memory.parents.stream()
              .map(parent -> parent.reads.get(key))
              .filter(Objects::nonNull)
              .toList();
      if (below.size() < memory.parents.size()) {
        memory.parents.stream()
            .filter(parent -> !parent.reads.containsKey(key))
            .findFirst()
            .ifPresent(stack::push);
        continue;
      }
      stack
          .pop()
          .reads
          .put(
              key,
              switch (below.size()) {
                case 2 -> words.ite(memory.word[0], below.get(0), below.get(1));
                case 1 ->
                    words.ite(words.equal(memory.address, address), memory.word, below.get(0));
                default -> memory.word.length > 0 ? memory.word : firstRead(memory, address, width);
              });
    }
    return Objects.requireNonNull(root.reads.get(key));
  }

  private int[] firstRead(Memory memory, int[] address, int width) {
    int[] word = Words.of(width, bit -> aig.leaf());
    for (Map.Entry<List<Integer>, int[]> earlier : memory.reads.entrySet()) {
      word = words.ite(words.equal(literals(earlier.getKey()), address), earlier.getValue(), word);
    }
    return word;
  }

  /**
   * The memory in a model; a cell that was never read is zero. {@code value} reads a word in it.
   */
  Term value(
      Terms terms,
      Sort.Array sort,
      int[] handle,
      IntUnaryOperator model,
      BiFunction<Sort, int[], Term> value) {
    Map<Term, Term> cells = new LinkedHashMap<>();
    Memory memory = memories.get(handle[0]);
    while (!memory.parents.isEmpty()) {
      if (memory.parents.size() == 1) {
        cells.putIfAbsent(
            value.apply(sort.index(), memory.address), value.apply(sort.element(), memory.word));
      }
      memory =
          memory.parents.get(memory.parents.size() == 2 ? 1 - model.applyAsInt(memory.word[0]) : 0);
    }
    memory.reads.forEach(
        (address, word) ->
            cells.putIfAbsent(
                value.apply(sort.index(), literals(address)), value.apply(sort.element(), word)));
    Term array =
        memory.word.length == 0
            ? terms.zero(sort).orElseThrow()
            : terms.constArray(sort, value.apply(sort.element(), memory.word));
    for (Map.Entry<Term, Term> cell : cells.entrySet()) {
      array = terms.apply(Op.STORE, array, cell.getKey(), cell.getValue());
    }
    return array;
  }

  private static int[] literals(List<Integer> boxed) {
    return Words.of(boxed.size(), boxed::get);
  }
}

package dev.invstream.term;

import static org.junit.jupiter.api.Assertions.assertSame;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The table behaves as a map, before and after it changes to pages. */
class TermTableTest {
  @ParameterizedTest
  @ValueSource(ints = {10, 300, 100_000})
  void itAgreesWithAHashMap(int range) {
    Terms terms = new Terms();
    List<Term> pool = IntStream.range(0, range).mapToObj(terms::integer).toList();
    Random random = new Random(range);
    TermTable table = new TermTable();
    Map<Term, Term> expected = new HashMap<>();
    for (int round = 1; round <= 5000; round++) {
      // Later keys reach further, so that the pages must grow.
      Term key = pool.get(random.nextInt(1 + (int) ((range - 1L) * round / 5000)));
      assertSame(expected.get(key), table.get(key));
      Term value = pool.get(random.nextInt(range));
      table.put(key, value);
      expected.put(key, value);
    }
    pool.forEach(key -> assertSame(expected.get(key), table.get(key)));
  }
}

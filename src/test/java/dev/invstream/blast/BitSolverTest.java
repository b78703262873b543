package dev.invstream.blast;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.invstream.solver.Answer;
import dev.invstream.solver.Solver;
import dev.invstream.term.Op;
import dev.invstream.term.Sort;
import dev.invstream.term.Substitution;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What the solver is told simplifies its later gates. Enumeration shows that no answer changes. */
class BitSolverTest {
  private static final int WIDTH = 3;

  private final Terms terms = new Terms();
  private final List<Term> variables =
      Stream.of("x", "y", "z").map(name -> terms.var(name, new Sort.BitVec(WIDTH))).toList();
  private final Random random = new Random(1);

  private <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private Term word(int depth) {
    if (depth == 0) {
      return random.nextInt(5) == 0
          ? terms.word(BigInteger.valueOf(random.nextInt(8)), WIDTH)
          : any(variables);
    }
    return random.nextInt(4) == 0
        ? terms.ite(formula(depth - 1), word(depth - 1), word(0))
        : terms.apply(
            any(List.of(Op.BVADD, Op.BVAND, Op.BVOR, Op.BVXOR, Op.BVMUL)),
            word(depth - 1),
            word(0));
  }

  private Term bit(int depth) {
    int index = random.nextInt(WIDTH);
    Term set = terms.eq(terms.extract(index, index, word(depth)), terms.word(BigInteger.ONE, 1));
    return random.nextBoolean() ? set : terms.not(set);
  }

  private Term formula(int depth) {
    return switch (random.nextInt(6)) {
      case 0 -> terms.eq(word(depth), word(depth));
      case 1 -> terms.apply(Op.BVULE, word(depth), word(depth));
      case 2 -> terms.or(bit(depth), bit(depth));
      case 3 -> bit(depth);
      default -> terms.eq(bit(depth), bit(0));
    };
  }

  private Substitution valuation(int bits) {
    return new Substitution(
        terms,
        variable ->
            terms.word(BigInteger.valueOf(bits >> (WIDTH * variables.indexOf(variable))), WIDTH));
  }

  @Test
  void answersAndModelsAgreeWithEnumeration() {
    Map<Answer, Integer> answers = new HashMap<>();
    for (int problem = 0; problem < 200; problem++) {
      List<Substitution> models =
          new ArrayList<>(IntStream.range(0, 1 << (3 * WIDTH)).mapToObj(this::valuation).toList());
      List<Term> told = new ArrayList<>();
      Solver solver = new BitSolver(terms);
      while (!models.isEmpty() && told.size() < 8) {
        Term fact = formula(random.nextInt(3));
        told.add(fact);
        solver.add(fact);
        models.removeIf(model -> model.apply(fact).isFalse());
        Term query = terms.and(formula(2), formula(1), formula(0));
        Answer answer = solver.check(List.of(query));
        answers.merge(answer, 1, Integer::sum);
        assertEquals(
            models.stream().anyMatch(model -> model.apply(query).isTrue())
                ? Answer.SAT
                : Answer.UNSAT,
            answer,
            () -> told + " and " + query);
        if (answer == Answer.SAT) {
          Substitution found =
              new Substitution(terms, variable -> solver.value(variable).orElseThrow());
          assertTrue(found.apply(terms.and(query, terms.and(told))).isTrue());
          Term unasked = word(2);
          assertEquals(found.apply(unasked), solver.value(unasked).orElseThrow());
        }
      }
    }
    assertTrue(
        answers.get(Answer.SAT) > 200 && answers.get(Answer.UNSAT) > 200, answers.toString());
  }
}

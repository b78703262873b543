package dev.invstream.sat;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.invstream.aig.Aig;
import dev.invstream.aig.AigMap;
import dev.invstream.aig.AigSolver;
import dev.invstream.solver.Answer;
import dev.invstream.solver.Solver;
import dev.invstream.solver.SolverFactory;
import dev.invstream.solver.z3.Z3;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The SAT core against Z3, on seeded random incremental problems over random gates. */
class SatCoreTest {
  private final Terms terms = new Terms();

  private Term term(List<Term> nodes, int literal) {
    return literal % 2 == 0 ? nodes.get(literal / 2) : terms.not(nodes.get(literal / 2));
  }

  private Term clause(List<Term> nodes, int[] literals) {
    return terms.or(Arrays.stream(literals).mapToObj(literal -> term(nodes, literal)).toList());
  }

  private static IntList list(int[] literals) {
    IntList list = new IntList();
    Arrays.stream(literals).forEach(list::add);
    return list;
  }

  @Test
  void agreesWithZ3AndGivesModelsAndCores() {
    Map<Answer, Integer> answers = new HashMap<>();
    SolverFactory factory = new Z3();
    for (int seed = 0; seed < 150; seed++) {
      Random random = new Random(seed);
      Aig aig = new Aig();
      int leaves = 4 + random.nextInt(60);
      IntStream.range(0, leaves).forEach(i -> aig.leaf());
      IntFunction<int[]> some = count -> random.ints(count, 0, 2 * aig.size()).toArray();
      for (int gate = 0; gate < 3 * leaves; gate++) {
        int[] in = some.apply(3);
        int made =
            gate % 3 == 0
                ? aig.and(in)
                : gate % 3 == 1 ? aig.xor(in[0], in[1]) : aig.ite(in[0], in[1], in[2]);
        assertTrue(made >= 0);
      }
      List<Term> nodes = new ArrayList<>(List.of(terms.bool(false)));
      IntStream.range(1, aig.size())
          .forEach(
              n ->
                  nodes.add(
                      aig.isGate(n)
                          ? terms.and(term(nodes, aig.left(n)), term(nodes, aig.right(n)))
                          : terms.var("v" + n, Sort.BOOL)));
      AigSolver solver = new AigSolver(aig);
      List<int[]> clauses = new ArrayList<>();
      try (Solver z3 = factory.create(terms, 0)) {
        for (int query = 0; query < 60; query++) {
          clauses.add(some.apply(2 + random.nextInt(3)));
          solver.add(clauses.get(query));
          z3.add(clause(nodes, clauses.get(query)));
          int[] assumed = some.apply(random.nextInt(5));
          int[] passing = some.apply(random.nextInt(4));
          Answer answer = solver.solve(list(assumed), list(passing), () -> false);
          answers.merge(answer, 1, Integer::sum);
          List<Term> asked =
              new ArrayList<>(
                  Arrays.stream(assumed)
                      .filter(literal -> answer == Answer.SAT || solver.isNeeded(literal))
                      .mapToObj(literal -> term(nodes, literal))
                      .toList());
          asked.add(passing.length == 0 ? terms.bool(true) : clause(nodes, passing));
          assertEquals(z3.check(asked), answer, "seed " + seed + ", query " + query);
          AigMap model = solver.model();
          Predicate<int[]> satisfied =
              literals ->
                  literals.length == 0
                      || Arrays.stream(literals).anyMatch(literal -> model.apply(literal) == 1);
          assertTrue(
              answer == Answer.UNSAT
                  || (clauses.stream().allMatch(satisfied)
                      && satisfied.test(passing)
                      && Arrays.stream(assumed).allMatch(literal -> model.apply(literal) == 1)),
              "seed " + seed);
        }
      }
    }
    assertTrue(
        answers.get(Answer.SAT) > 1000 && answers.get(Answer.UNSAT) > 1000, answers.toString());
  }

  /**
   * Enough conflicts for restarts and the forgetting of clauses, with a clause that must not stay.
   */
  @Test
  void ninePigeonsFitEightHolesOnlyIfOneMayStayOut() {
    Aig aig = new Aig();
    AigSolver solver = new AigSolver(aig);
    int[][] sits = new int[9][8];
    for (int pigeon = 0; pigeon < 9; pigeon++) {
      for (int hole = 0; hole < 8; hole++) {
        sits[pigeon][hole] = aig.leaf();
        for (int other = 0; other < pigeon; other++) {
          solver.add(sits[pigeon][hole] ^ 1, sits[other][hole] ^ 1);
        }
      }
    }
    IntStream.range(1, 9).forEach(pigeon -> solver.add(sits[pigeon]));
    assertEquals(Answer.UNSAT, solver.solve(new IntList(), list(sits[0]), () -> false));
    assertTrue(solver.conflicts() > 5000);
    assertEquals(Answer.SAT, solver.solve(new IntList(), () -> false));
  }
}

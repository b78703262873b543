package dev.invstream.schedule;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.invstream.domain.Library;
import dev.invstream.engine.absint.Settings;
import dev.invstream.format.Source;
import dev.invstream.format.model.Designs;
import dev.invstream.pass.Reduction;
import dev.invstream.portfolio.Setup;
import dev.invstream.portfolio.Table;
import dev.invstream.solver.z3.Z3;
import dev.invstream.testing.Fixtures;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class SchedulerTest {
  private final CountDownLatch idle = new CountDownLatch(1);

  @Test
  void everyWorkerGetsTurnsAndNoMoreRunThanThereAreCores() throws Exception {
    Scheduler scheduler = new Scheduler(2, idle::countDown);
    AtomicInteger running = new AtomicInteger();
    AtomicInteger most = new AtomicInteger();
    CountDownLatch started = new CountDownLatch(6);
    for (int i = 0; i < 6; i++) {
      scheduler.spawn(
          "worker",
          1 + i,
          worker -> {
            started.countDown();
            while (started.getCount() > 0) {
              most.accumulateAndGet(running.incrementAndGet(), Math::max);
              Thread.yield();
              running.decrementAndGet();
              worker.checkpoint();
            }
          });
    }
    idle.await();
    assertTrue(most.get() <= 2, most + " at once");
  }

  @Test
  void aSleeperWakesWhenNoOneIsLeftToWakeIt() throws Exception {
    AtomicBoolean satisfied = new AtomicBoolean(true);
    new Scheduler(1, idle::countDown)
        .spawn("sleeper", 1, worker -> satisfied.set(worker.sleepUntil(() -> false)));
    idle.await();
    assertFalse(satisfied.get());
  }

  @ParameterizedTest
  @ValueSource(strings = {"double-counter.vmt", "queue.btor2"})
  void sixteenCoresGetSixteenDifferentMembers(String file) throws Exception {
    Setup setup =
        new Setup(
            new Z3(),
            false,
            new Settings(Set.of(), true, List.of(), Library.BUILTIN),
            List.of(),
            16,
            0,
            Long.MAX_VALUE,
            Optional.empty());
    List<Table.Member> members =
        Table.members(
            new Reduction.None(
                Designs.read(Source.read(Fixtures.BENCHMARKS.resolve(file))).system()),
            setup);
    assertEquals(
        16, members.stream().map(member -> member.name() + " " + member.seed()).distinct().count());
  }
}

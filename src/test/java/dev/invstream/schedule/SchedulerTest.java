package dev.invstream.schedule;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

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
}

package dev.invstream.compare;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Campaigns on a simulated cluster, where a pause ends all tasks and takes no time. */
class SlurmTest {
  private static final int RUNS = 7;

  @TempDir Path folder;
  private final List<String> queue = new ArrayList<>();
  private final List<List<String>> accepted = new ArrayList<>();
  private final List<Long> pauses = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private Function<List<String>, String> refusal = words -> "";
  private String nodeMemory = "64000";
  private int tasks;

  private Measurement answer(List<String> words) {
    String errors = refusal.apply(words);
    if (errors.isEmpty() && words.get(0).equals("sbatch")) {
      accepted.add(List.copyOf(words));
      String name = words.get(words.size() - 1).replace(".sh", "");
      IntStream.range(0, size(words)).forEach(index -> queue.add(index + " " + name));
      tasks += size(words);
    }
    String output = words.get(0).equals("sinfo") ? nodeMemory : String.join("\n", queue);
    return new Measurement(errors.isEmpty() ? 0 : 1, "", output, errors, 0, 0, 0);
  }

  private static int size(List<String> sbatch) {
    return 1 + Integer.parseInt(sbatch.get(sbatch.size() - 2).replace("--array=0-", ""));
  }

  private void finishTasks(Campaign campaign) {
    try {
      for (Trial trial : campaign.missing().subList(0, queue.size())) {
        Row row =
            new Row(
                Row.FORMAT,
                campaign.runner().conditions(),
                Row.Machine.local(),
                trial,
                Outcome.bare("safe", ""),
                1,
                1,
                1);
        campaign.log().append(row);
      }
      queue.clear();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void runCampaign(String... options) throws Exception {
    List<Benchmark> models =
        IntStream.range(0, RUNS).mapToObj(i -> new Benchmark("m" + i, "m" + i, "0", "?")).toList();
    try (Campaign campaign =
        new Campaign(
            folder,
            models,
            Configuration.grid(Map.of()),
            new Conditions("check", 10, 1000, 1, "test"),
            List.of("invstream"))) {
      Slurm.Pause pause =
          millis -> {
            pauses.add(millis);
            finishTasks(campaign);
          };
      new Slurm(campaign, List.of(options), warnings::add, new SlurmCommands(this::answer), pause)
          .runToEnd(() -> {});
      assertEquals(List.of(), campaign.missing());
      assertEquals(RUNS, tasks);
    }
  }

  private List<String> memoryOptions() {
    return accepted.get(0).stream().filter(word -> word.startsWith("--mem")).toList();
  }

  @Test
  void aTaskAsksForTheMemoryOfItsRunAndItsSupervisor() throws Exception {
    runCampaign();
    assertEquals(List.of("--mem=1256M"), memoryOptions());
  }

  @Test
  void theUsersMemoryOptionStandsAlone() throws Exception {
    runCampaign("--mem-per-cpu=2G");
    assertEquals(List.of("--mem-per-cpu=2G"), memoryOptions());
  }

  @Test
  void onlyAClusterThatStatesNoMemoryIsAskedForNone() throws Exception {
    refusal =
        words -> words.contains("--mem=1256M") ? "Memory specification can not be satisfied" : "";
    assertThrows(IOException.class, this::runCampaign);
    assertEquals(List.of(), pauses);
    nodeMemory = "1";
    runCampaign();
    assertEquals(List.of(), memoryOptions());
  }

  @ParameterizedTest
  @ValueSource(strings = {"squeue", "scontrol", "sbatch"})
  void aCommandThatFailsIsTriedAgainAfterLongerAndLongerPauses(String command) throws Exception {
    refusal = words -> words.get(0).equals(command) && pauses.size() < 5 ? "Socket timed out" : "";
    runCampaign();
    assertEquals(List.of(4000L, 8000L, 16_000L, 32_000L, 60_000L), pauses.subList(0, 5));
    assertEquals(command + " failed: Socket timed out; trying again in 4 s", warnings.get(0));
  }

  @Test
  void aControllerThatStaysAwayEndsTheCampaign() {
    refusal = words -> "Unable to contact slurm controller";
    assertEquals(
        "squeue failed: Unable to contact slurm controller",
        assertThrows(IOException.class, this::runCampaign).getMessage());
  }

  @Test
  void underASubmitLimitTheRunsGoInAsOthersEnd() throws Exception {
    refusal =
        words ->
            words.get(0).equals("sbatch") && queue.size() + size(words) > 2
                ? "QOSMaxSubmitJobPerUserLimit\nBatch job submission failed"
                : "";
    runCampaign();
    assertEquals(List.of(), warnings);
  }
}

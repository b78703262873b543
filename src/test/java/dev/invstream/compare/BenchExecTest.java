package dev.invstream.compare;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.invstream.testing.Fixtures;
import dev.invstream.testing.Shell;
import org.junit.jupiter.api.Test;

/** The command lines of the tool-info module, which needs of BenchExec only its base class. */
class BenchExecTest {
  private static final String SCRIPT =
      """
      import sys
      from types import SimpleNamespace as Box
      sys.modules["benchexec"] = Box(result=None)
      sys.modules["benchexec.tools.template"] = Box(BaseTool2=object)
      sys.path.insert(0, "scripts/benchexec")
      from invstream.toolinfo import Tool
      def show(*options, **given):
          limits = Box(**{"walltime": None, "cputime": None, "memory": None, "cpu_cores": None, **given})
          print(*Tool().cmdline("x", list(options), Box(single_input_file="m"), limits)[4:])
      show()
      show(walltime=60)
      show(cputime=100)
      show(cputime=100, walltime=60, cpu_cores=4, memory=1000 << 20)
      show("--threads=2", "--memory", "7", cputime=100, memory=1000 << 20)
      """;

  @Test
  void everyLimitIsPassedOn() throws Exception {
    Fixtures.needs("python3");
    assertEquals(
        """
        -- m
        --timeout 59 -- m
        --timeout 89 --threads 1 -- m
        --timeout 21 --threads 4 --memory 900 -- m
        --threads=2 --memory 7 --timeout 44 -- m
        """,
        Shell.of(Shell.builder("python3", "-B", "-c", SCRIPT)).expect(0).out());
  }
}

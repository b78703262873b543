"""The BenchExec tool-info module for invstream. Put scripts/benchexec on PYTHONPATH."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Iterator
from typing import Any

from benchexec import result
from benchexec.tools.template import BaseTool2

# BenchExec kills a run at its limit, so invstream is told to report a little before.
MARGIN_SECONDS = 1
# Of CPU time and memory, the rest is for the JVM's own threads and for the delay in stopping.
LIMIT_SHARE = 0.9
ERRORS = {1: "internal", 2: "usage", 3: "bad input", 4: "solver missing"}


def option(options: list[str], name: str) -> str | None:
    """The value of an option, written as one word or as two."""
    for word, following in zip(options, [*options[1:], None]):
        if word == name:
            return following
        if word.startswith(name + "="):
            return word[len(name) + 1:]
    return None


def usable_threads(rlimits: Any) -> int:
    """The cores given to a run, or else as many as its CPU time keeps busy for its wall time."""
    if rlimits.cpu_cores:
        return int(rlimits.cpu_cores)
    paid_for = rlimits.cputime // rlimits.walltime if rlimits.cputime and rlimits.walltime else 1
    return max(1, min(int(paid_for), os.cpu_count() or 1))


def events(lines: Iterable[str]) -> Iterator[dict[str, Any]]:
    """The events among the lines of a log, which has standard error in it too."""
    for line in lines:
        if line.startswith('{"event"'):
            try:
                yield json.loads(line)
            except ValueError:
                continue


class Tool(BaseTool2):  # type: ignore[misc]
    """Runs `invstream check`. A column's name is a key of the done event's statistics."""

    REQUIRED_PATHS = [".."]

    def name(self) -> str:
        return "invstream"

    def executable(self, tool_locator: Any) -> str:
        return str(tool_locator.find_executable("invstream", subdir="scripts"))

    def version(self, executable: str) -> str:
        return str(self._version_from_tool(executable, line_prefix="invstream "))

    def cmdline(self, executable: str, options: list[str], task: Any, rlimits: Any) -> list[str]:
        command = [executable, "check", "--format", "jsonl", *options]
        threads = int(option(options, "--threads") or usable_threads(rlimits))
        seconds = [rlimits.walltime] if rlimits.walltime else []
        if rlimits.cputime:
            busy_cores = min(threads, rlimits.cpu_cores or threads)
            seconds.append(rlimits.cputime * LIMIT_SHARE / busy_cores)
        if seconds and not option(options, "--timeout"):
            command += ["--timeout", str(max(1, int(min(seconds)) - MARGIN_SECONDS))]
        if (rlimits.cpu_cores or rlimits.cputime) and not option(options, "--threads"):
            command += ["--threads", str(threads)]
        if rlimits.memory and not option(options, "--memory"):
            command += ["--memory", str(max(1, int(rlimits.memory * LIMIT_SHARE) >> 20))]
        return [*command, "--", task.single_input_file]

    def determine_result(self, run: Any) -> str:
        verdicts = [event for event in events(run.output) if event["event"] == "verdict"]
        results = {verdict["result"] for verdict in verdicts}
        if "unsafe" in results:
            return str(result.RESULT_FALSE_PROP)
        if results == {"safe"} and run.exit_code.value == 0:
            return str(result.RESULT_TRUE_PROP)
        if any(verdict.get("reason", "").startswith("timeout") for verdict in verdicts):
            return str(result.RESULT_TIMEOUT)
        if any("out of memory" in verdict.get("reason", "") for verdict in verdicts):
            return "OUT OF MEMORY"
        if run.exit_code.value in ERRORS:
            return f"{result.RESULT_ERROR} ({ERRORS[run.exit_code.value]})"
        return str(result.RESULT_UNKNOWN if results else result.RESULT_ERROR)

    def get_value_from_output(self, output: Iterable[str], identifier: str) -> str | None:
        for event in events(output):
            if event["event"] == "done" and identifier in event["stats"]:
                return str(event["stats"][identifier])
        return None

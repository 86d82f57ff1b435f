"""Warm worker processes, and their jobs timed in turn."""

import contextlib
import math
import os
import re
import statistics
import subprocess
import tempfile
from array import array
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from pathlib import Path

from launcher.workspace import Command, LaunchError

from .protocol import DONE
from .work import Work


class Worker:
    """A process that speaks the protocol of protocol.py."""

    def __init__(self, name: str, command: Command, folder: Path, env: Mapping[str, str]) -> None:
        self.name = name
        self.folder = Path(tempfile.mkdtemp(dir=folder))
        self.jobs = 0
        self.log = self.folder / "log"
        with self.log.open("w") as log:
            self.process = subprocess.Popen(
                command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=log,
                encoding="utf-8",
                env=os.environ | env,
            )
        self.about = self.ask()
        self.idle = self._memory("VmRSS")

    def ask(self, *words: str) -> dict[str, str]:
        assert self.process.stdin and self.process.stdout
        if words:
            with contextlib.suppress(BrokenPipeError):
                print("\t".join(words), file=self.process.stdin, flush=True)
        said = ""
        for line in self.process.stdout:
            if line.startswith(DONE):
                return dict(pair.split("=", 1) for pair in line.rstrip("\n").split("\t")[1:])
            said += line
        status = self.process.wait()
        raise LaunchError(f"{self.name} ended with status {status}:\n{(self.log.read_text('utf-8') + said)[-3000:]}")

    def peak_bytes(self) -> float:
        """The highest resident memory so far, above that before any job; NaN where Linux's /proc is absent."""
        return self._memory("VmHWM") - self.idle

    def _memory(self, key: str) -> float:
        status = Path(f"/proc/{self.process.pid}/status")
        found = re.search(rf"{key}:\s*(\d+) kB", status.read_text()) if status.is_file() else None
        return 1024.0 * int(found[1]) if found else math.nan

    def close(self) -> None:
        self.process.kill()
        self.process.communicate()


class Task:
    """A job in a worker. Making it sets it up and makes the first call, whose output is kept for comparison."""

    def __init__(self, worker: Worker, kind: str, work: Work, *, has_output: bool = True) -> None:
        self.worker = worker
        worker.jobs += 1
        self.key = str(worker.jobs)
        worker.ask("prepare", self.key, kind, *(f"{key}={value}" for key, value in asdict(work).items()))
        self.facts: dict[str, str] = {}
        self.first = self.run()
        self.first_peak_bytes = worker.peak_bytes()
        self.times: list[float] = []
        self.file = worker.folder / f"{self.key}.f64"
        if has_output:
            worker.ask("save", str(self.file))

    def run(self) -> float:
        self.facts = self.worker.ask("run", self.key)
        return float(self.facts["seconds"])

    def values(self) -> Sequence[float]:
        return array("d", self.file.read_bytes())

    def median(self) -> float:
        return statistics.median(self.times)


def interleave(repetitions: int, *tasks: Task) -> None:
    """Times the tasks in turn, so that a machine whose speed drifts treats them alike."""
    for _ in range(repetitions):
        for task in tasks:
            task.times.append(task.run())


def ratios(numerator: Task, denominator: Task, factor: float = 1) -> list[float]:
    return [factor * a / b for a, b in zip(numerator.times, denominator.times, strict=True)]


def difference(ours: Sequence[float], theirs: Sequence[float]) -> float:
    """‖ours − theirs‖ / ‖ours‖, with no fitted scale or shift. It is infinite for output that is zero or not finite."""
    size = math.hypot(*ours)
    distance = math.dist(ours, theirs) if len(ours) == len(theirs) else math.inf
    return distance / size if 0 < size < math.inf and math.isfinite(distance) else math.inf

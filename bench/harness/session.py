"""Builds and starts the contenders."""

import functools
import os
import sys
import tempfile
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from launcher import build, environment, jdk, kernel
from launcher.workspace import ROOT, STATE, Command, LaunchError, files_under, fingerprint, locked, run_quietly, say

from .contenders import Task, Worker
from .work import TINY_HELMHOLTZ, TINY_STEPPING, Helmholtz, Stepping

PINS = ROOT / "bench" / "requirements.txt"
PEERS = {"Deepwave": "with_deepwave", "Devito": "with_devito", "SciPy": "with_superlu"}
ONE_THREAD = dict.fromkeys(
    ["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"], "1"
)


@functools.cache
def peers_python() -> Path:
    """The interpreter of the peers' own environment, which is made or brought up to date first."""
    prefix = Path(os.environ.get("WAVELENS_BENCH_VENV") or ROOT / "target" / "bench-venv").absolute()
    python, stamp, lock = prefix / "bin" / "python", prefix / "requirements.txt", prefix / ".wavelens.lock"
    if prefix.is_dir() and any(prefix.iterdir()) and not (prefix / "pyvenv.cfg").exists() and not lock.exists():
        raise LaunchError(f"{prefix} is not a virtual environment. Set WAVELENS_BENCH_VENV to one, or to a new folder.")
    with locked(lock):
        if not (python.exists() and stamp.is_file() and stamp.read_bytes() == PINS.read_bytes()):
            say(f"installing the peers into {prefix}; with PyTorch's GPU libraries that is about 5 GB")
            if not (prefix / "bin" / "pip").exists():
                run_quietly([sys.executable, "-m", "venv", prefix], f"cannot create a virtual environment in {prefix}.")
            run_quietly(
                [python, "-m", "pip", "install", "--disable-pip-version-check", "--no-compile", "-r", PINS],
                "pip could not install the peers; that needs the network and Python 3.11 or newer.",
            )
            stamp.write_bytes(PINS.read_bytes())
    return python


class Session:
    """One run of the benchmarks. Each gets fresh workers, which end with it."""

    def __init__(self, folder: Path, *, tiny: bool, repetitions: int, second_jdk: Path | None) -> None:
        self.folder = folder
        self.tiny = tiny
        self.repetitions = repetitions
        self.second_jdk = second_jdk
        self.stepping = TINY_STEPPING if tiny else Stepping()
        self.helmholtz = TINY_HELMHOLTZ if tiny else Helmholtz()
        self.workers: list[Worker] = []
        self.versions: dict[str, str] = {}
        # Fixed now, so that editing the sources cannot change a run under way.
        library = build.library()
        classes = folder / "classes"
        sources = [file for file in files_under(ROOT / "src" / "bench", "*.java") if "Benchmark" not in file.name]
        compiled, diagnostics = jdk.javac(sources, library, classes)
        if not compiled:
            raise LaunchError(f"the benchmarks do not compile:\n{diagnostics}")
        self.classpath = [classes, *library]

    def ours(self, *flags: str, home: Path | None = None) -> Worker:
        java, *arguments = jdk.java(self.classpath, *flags)
        command = [home / "bin" / "java" if home else java, *arguments, "org.wavelens.bench.Worker"]
        return self._start("Wavelens", command, ONE_THREAD)

    def peer(self, name: str) -> Worker:
        # Devito caches compiled operators in the temporary folder, and a first call must not find them there.
        env = ONE_THREAD | {"TMPDIR": tempfile.mkdtemp(dir=self.folder)}
        worker = self._start(name, [peers_python(), "-m", f"harness.{PEERS[name]}"], env)
        self.versions[name] = worker.about["version"]
        return worker

    def jupyter(self) -> Worker:
        prefix = environment.ensure(environment.RUN)
        kernel.prepare(prefix)
        return self._start("Jupyter", [environment.python(prefix), "-m", "harness.with_kernel"], {})

    def jmh(self) -> Command:
        """The command that runs JMH, built by Maven's profile if a source changed."""
        target = ROOT / "target" / "bench"
        sources = [ROOT / "pom.xml", *files_under(ROOT / "src" / "main"), *files_under(ROOT / "src" / "bench")]
        listing = target / f"classpath-{fingerprint(sources)}.txt"
        with locked(STATE / "maven.lock"):
            if not listing.is_file():
                for old in target.glob("classpath-*.txt"):
                    old.unlink()
                goals = ["compile", "dependency:build-classpath", "-DincludeScope=runtime"]
                command = jdk.maven("--quiet", "-Pbench", *goals, f"-Dmdep.outputFile={listing}")
                run_quietly(command, "Maven could not build the JMH benchmark.")
        jars = map(Path, listing.read_text("utf-8").split(os.pathsep))
        return [*jdk.java([target / "classes", *jars]), "org.openjdk.jmh.Main"]

    def shared(self, ours: Worker, work: Stepping) -> Stepping:
        """The work with its models written out, so that the peers get the very same numbers."""
        return replace(work, models=str(Task(ours, "models", work).file))

    def close_workers(self) -> None:
        while self.workers:
            self.workers.pop().close()

    def _start(self, name: str, command: Command, env: Mapping[str, str]) -> Worker:
        self.workers.append(Worker(name, command, self.folder, env))
        return self.workers[-1]

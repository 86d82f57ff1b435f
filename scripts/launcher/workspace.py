"""Where things live, and the few primitives that every command shares."""

import contextlib
import fcntl
import hashlib
import os
import subprocess
import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NoReturn

ROOT = Path(__file__).resolve().parents[2]
IS_CHECKOUT = (ROOT / "pom.xml").is_file()
SPARK_SETTING = "WAVELENS_SPARK"

Command = Sequence[str | Path]


class LaunchError(Exception):
    """A failure that the user can mend, shown without a traceback."""


def _writable_home() -> Path:
    if os.access(ROOT, os.W_OK):
        return ROOT
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    return cache / "wavelens" / hashlib.sha256(bytes(ROOT)).hexdigest()[:16]


HOME = _writable_home()
STATE = HOME / "target" / "launcher"


def say(message: str) -> None:
    print(f"wavelens: {message}", file=sys.stderr, flush=True)


def wants_spark() -> bool:
    """--spark travels in the environment, so that it reaches the kernels that Jupyter starts."""
    return os.environ.get(SPARK_SETTING) == "1"


def require_checkout(command: str) -> None:
    if not IS_CHECKOUT:
        raise LaunchError(f"'{command}' needs the source checkout, and {ROOT} is a binary distribution.")


def fingerprint(files: Iterable[Path], *extra: str) -> str:
    """Hashes names and contents, so that switching branches or touching a file is judged correctly."""
    digest = hashlib.sha256("\0".join(extra).encode())
    for file in sorted(files):
        digest.update(bytes(file) + b"\0" + file.read_bytes() + b"\0")
    return digest.hexdigest()[:16]


def files_under(folder: Path, pattern: str = "*") -> list[Path]:
    return sorted(path for path in folder.rglob(pattern) if path.is_file())


@contextlib.contextmanager
def locked(lock_file: Path) -> Iterator[None]:
    """Excludes other launches. The system drops the lock if this process dies."""
    lock_file.parent.mkdir(parents=True, exist_ok=True)
    with lock_file.open("w") as handle:
        try:
            fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            say("waiting for another launch to finish setting up")
            fcntl.flock(handle, fcntl.LOCK_EX)
        yield


def write_atomically(file: Path, text: str) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    draft = file.with_name(f"{file.name}.{os.getpid()}")
    draft.write_text(text, encoding="utf-8")
    draft.replace(file)


def prepend_path(variable: str, folder: Path) -> None:
    os.environ[variable] = os.pathsep.join(filter(None, [str(folder), os.environ.get(variable)]))


def capture(command: Command) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        command,
        cwd=ROOT,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
        check=False,
    )


def run_quietly(command: Command, failure: str) -> None:
    """Shows the command's output only if it fails."""
    result = capture(command)
    if result.returncode != 0:
        print(result.stdout, file=sys.stderr)
        raise LaunchError(failure)


def become(command: Command) -> NoReturn:
    """Replaces this process, so that signals and the exit code belong to the command."""
    os.execv(command[0], [str(part) for part in command])

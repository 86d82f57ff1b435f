"""The worker's side of the protocol. Worker.java speaks the same one.

A request is a line of tab-separated words. The reply is `@done` and key=value facts, also sent once at the start.

    prepare NAME KIND key=value...   sets a job up, untimed
    run NAME                         runs it, and replies with its seconds
    save PATH                        writes the last run's values as raw doubles
    model                            (Java only) replies with the name of the Marmousi-II in use
"""

import sys
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from typing import Any, TypeVar

from .work import Helmholtz, Stepping

DONE = "@done"
W = TypeVar("W", Stepping, Helmholtz)


@dataclass(frozen=True)
class Outcome:
    values: Any = None
    facts: Mapping[str, float] = field(default_factory=dict)
    # Runs after the clock has stopped.
    tidy: Callable[[], None] = lambda: None


Job = Callable[[], Outcome]


def serve(version: str, work: type[W], kinds: Mapping[str, Callable[[W], Job]]) -> None:
    jobs: dict[str, Job] = {}
    last = Outcome()
    _reply({"version": version})
    for line in sys.stdin:
        facts: dict[str, float] = {}
        match line.rstrip("\n").split("\t"):
            case ["prepare", name, kind, *pairs]:
                jobs[name] = kinds[kind](_parse(work, pairs))
            case ["run", name]:
                start = time.perf_counter()
                last = jobs[name]()
                facts = {"seconds": time.perf_counter() - start, **last.facts}
                last.tidy()
            case ["save", path]:
                last.values.astype("float64").tofile(path)
            case request:
                raise ValueError(f"unknown request {request}")
        _reply(facts)


def _parse(work: type[W], pairs: list[str]) -> W:
    texts = dict(pair.split("=", 1) for pair in pairs)
    readers: dict[Any, Callable[[str], Any]] = {int: int, float: float, str: str, bool: lambda text: text == "True"}
    return work(**{setting.name: readers[setting.type](texts[setting.name]) for setting in fields(work)})


def _reply(facts: Mapping[str, object]) -> None:
    print("\t".join([DONE, *(f"{key}={value}" for key, value in facts.items())]), flush=True)

"""Starts the real kernel as Jupyter does, and waits for its first figure."""

import base64
import subprocess
import sys
from importlib.metadata import version
from typing import Any

from jupyter_client.manager import KernelManager

from .protocol import Job, Outcome, serve
from .work import Stepping

CELL = "Model.elastic(Grid.of(100, 50, 10.0), 3000, 1700, 2000)"
PATIENCE = 120


def first_figure(_: Stepping) -> Job:
    def run() -> Outcome:
        manager = KernelManager(kernel_name="wavelens")
        manager.start_kernel(stdin=subprocess.DEVNULL, stdout=sys.stderr)
        client = manager.client()

        def stop() -> None:
            client.stop_channels()
            manager.shutdown_kernel(now=True)

        try:
            client.start_channels()
            client.wait_for_ready(timeout=PATIENCE)
            outputs: list[Any] = []
            client.execute_interactive(CELL, timeout=PATIENCE, output_hook=outputs.append)
            images = [image for output in outputs if (image := output["content"].get("data", {}).get("image/png"))]
            if not images:
                raise RuntimeError(f"the cell showed no figure, but {[output['content'] for output in outputs]}")
        except BaseException:
            stop()
            raise
        return Outcome(facts={"bytes": len(base64.b64decode(images[0]))}, tidy=stop)

    return run


if __name__ == "__main__":
    serve(version("jjava"), Stepping, {"first-figure": first_figure})

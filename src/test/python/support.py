"""Shared by the tests that use Wavelens from outside, as a user does."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

import nbformat

ROOT = Path(__file__).resolve().parents[3]


class LauncherCase(unittest.TestCase):
    """Each test works in its own folder, whose name has a space."""

    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory(prefix="wavelens test ")
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name).resolve()

    def wavelens(
        self, *arguments: str, launcher: Path = ROOT / "wavelens", env: dict[str, str] | None = None
    ) -> subprocess.CompletedProcess[str]:
        return subprocess.run(
            [launcher, *arguments],
            cwd=self.folder,
            env=os.environ | (env or {}),
            capture_output=True,
            encoding="utf-8",
            timeout=600,
            check=False,
        )

    def write_notebook(self, name: str, *code: str, text: str = "") -> None:
        cells = [nbformat.v4.new_markdown_cell(text), *map(nbformat.v4.new_code_cell, code)]
        nbformat.write(nbformat.v4.new_notebook(cells=cells), self.folder / name)

"""The command line: scripts, set-up and its error messages."""

import json
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from support import ROOT, LauncherCase


class LauncherTest(LauncherCase):
    def test_script_runs_through_a_symlink_with_its_settings(self) -> None:
        link = self.folder / "linked launcher"
        link.symlink_to(ROOT / "wavelens")
        (self.folder / "my job.jsh").write_text(
            """
            display(System.getenv("WAVELENS_SCALE") + " " + System.getProperty("greeting"));
            display(System.getenv("WAVELENS_DATA"));
            display(ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent());
            var product = Nd4j.ones(64, 64).mmul(Nd4j.ones(64, 64));
            display(product.getDouble(3, 5) + " " + Nd4j.factory().blas().getBlasVendor());
            """,
            encoding="utf-8",
        )
        env = {"WAVELENS_JAVA_OPTS": "-Dgreeting='two words'", "WAVELENS_DATA": "here", "LC_ALL": "C"}
        result = self.wavelens("run", "my job.jsh", "--scale", "smoke", launcher=link, env=env)
        self.assertEqual(result.returncode, 0, result.stderr)
        expected = ["smoke two words", str(self.folder / "here"), "true", "64.0 OPENBLAS"]
        self.assertEqual(result.stdout.splitlines(), expected)
        noise = [line for line in result.stderr.splitlines() if "incubator" not in line and "wavelens:" not in line]
        self.assertEqual(noise, [])

    def test_failing_script_stops_with_its_line(self) -> None:
        (self.folder / "bad.jsh").write_text('display("ρ");\nint n = "text";\ndisplay("after");\n', encoding="utf-8")
        result = self.wavelens("run", "bad.jsh", env={"LC_ALL": "C"})
        self.assertEqual((result.returncode, result.stdout), (1, "ρ\n"))
        self.assertIn("bad.jsh:2: incompatible types", result.stderr)

    def test_mistakes_are_named_without_a_traceback(self) -> None:
        (self.folder / "job.jsh").write_text("1", encoding="utf-8")
        (self.folder / "torn.ipynb").write_text('{"cells": [', encoding="utf-8")
        only_python = self.folder / "bin"
        only_python.mkdir()
        (only_python / "python3").symlink_to(Path(sys.executable).resolve())
        (only_python / "dirname").symlink_to(shutil.which("dirname") or "")
        cases: list[tuple[list[str], dict[str, str], str]] = [
            (["run", "absent.ipynb"], {}, "absent.ipynb: no such file"),
            (["run", "notes.txt"], {}, "expected a notebook"),
            (["run", "torn.ipynb"], {}, "torn.ipynb is not a notebook"),
            (["run", "torn.ipynb", "torn.ipynb"], {}, "two notebooks are named torn.ipynb"),
            (["run", "job.jsh", "--scale", "huge"], {}, "invalid choice"),
            (["run", "job.jsh"], {"JAVA_HOME": str(self.folder)}, "has no bin/java"),
            (["run", "job.jsh"], {"JAVA_HOME": "", "PATH": str(only_python)}, "java is not on the PATH"),
            (["run", "torn.ipynb"], {"WAVELENS_VENV": str(self.folder)}, "is not a virtual environment"),
        ]
        for arguments, env, message in cases:
            with self.subTest(message):
                result = self.wavelens(*arguments, env=env)
                self.assertNotEqual(result.returncode, 0)
                self.assertIn(message, result.stderr)
                self.assertNotIn("Traceback", result.stderr)

    def test_builds_once_for_each_change_even_when_launched_twice_at_once(self) -> None:
        checkout = self.folder / "a checkout"
        for name in ("scripts", "config"):
            shutil.copytree(ROOT / name, checkout / name)
        for name in ("wavelens", "pom.xml"):
            shutil.copy(ROOT / name, checkout)
        source = checkout / "src" / "main" / "java" / "Tiny.java"
        source.parent.mkdir(parents=True)

        def builds(launches: int) -> int:
            with ThreadPoolExecutor() as pool:
                runs = [
                    pool.submit(self.wavelens, "classpath", launcher=checkout / "wavelens") for _ in range(launches)
                ]
            results = [run.result() for run in runs]
            self.assertEqual([result.returncode for result in results], [0] * launches, results[0].stderr)
            return sum("compiling" in result.stderr for result in results)

        source.write_text("class Tiny {}", encoding="utf-8")
        self.assertEqual(builds(2), 1)
        source.touch()
        self.assertEqual(builds(1), 0)
        source.write_text("class Tiny { int n; }", encoding="utf-8")
        self.assertEqual(builds(1), 1)

    def test_install_kernel_writes_a_spec_that_needs_no_path(self) -> None:
        result = self.wavelens("install-kernel", env={"JUPYTER_DATA_DIR": str(self.folder)})
        self.assertEqual(result.returncode, 0, result.stderr)
        spec = json.loads((self.folder / "kernels" / "wavelens" / "kernel.json").read_text("utf-8"))
        self.assertTrue(Path(spec["argv"][0]).is_file())
        self.assertTrue(Path(spec["env"]["JAVA_HOME"], "bin", "java").is_file())

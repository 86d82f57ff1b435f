"""Prints the first Java block of the README as a class with a main method and the notebook's imports."""

import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
SOURCES = ROOT / "src" / "main" / "java"


def first_block() -> str:
    for page in (ROOT / "README.md", ROOT / "docs" / "install.md"):
        if page.is_file() and (block := re.search(r"```java\n(.*?)```", page.read_text("utf-8"), re.DOTALL)):
            return block[1]
    raise SystemExit("The README has no Java example.")


def with_semicolons(block: str) -> str:
    """A cell's last expression has none, and a Java statement needs one."""
    lines = [code for line in block.splitlines() if (code := re.sub(r"(^|\s)//.*", "", line).rstrip())]
    statements = []
    for line, following in zip(lines, [*lines[1:], "end"], strict=True):
        is_last_line = line.endswith(")") and re.match(r"\w", following)
        if not re.fullmatch(r"\w+", line) or not re.match(r"\w", following):  # A name alone is only there to be shown.
            statements.append(line + ";" if is_last_line else line)
    return "\n".join(statements)


def imports() -> list[str]:
    listing = (SOURCES / "org" / "wavelens" / "notebook" / "internal" / "Imports.java").read_text("utf-8")
    names = re.findall(r'^\s+"((?:static )?[\w.*]+)"', listing, re.MULTILINE)

    def exists(name: str) -> bool:
        path = SOURCES / name.removeprefix("static ").rpartition(".")[0].replace(".", "/")
        return "wavelens" not in name or path.with_suffix(".java").is_file() or any(path.glob("*.java"))

    return [f"import {name};" for name in names if exists(name)]


if __name__ == "__main__":
    print(*imports(), sep="\n")
    print("public class Example { public static void main(String[] args) throws Exception {")
    print(with_semicolons(first_block()))
    print("} }")

"""Makes the student copies of the lessons from the solved ones."""

import json
import re
from pathlib import Path

from .executed import read_notebook, tags
from .workspace import LaunchError

MARK = re.compile(r"//\s*solution\s*$")
TYPED_NAME = r"(?P<type>[\w.]+(?:<.*?>)?(?:\[\])*) +\w+"
METHOD = re.compile(rf"{TYPED_NAME}\(.*\) *\{{")
SOLUTION = re.compile(rf"(?P<head>\s*(?:return |{TYPED_NAME} *= *)).*;\s*{MARK.pattern}")
WITHOUT_A_BLANK = {"", "var", "int", "long", "float", "boolean", "char", "short", "byte"}


def blanked(source: str, place: str) -> str:
    """Replaces each marked value by one that compiles and that a check knows as a blank."""
    lines, returned = [], ""
    for line in source.split("\n"):
        if method := METHOD.match(line):
            returned = method["type"]
        if MARK.search(line):
            solution = SOLUTION.fullmatch(line)
            kind = (solution["type"] or returned) if solution else ""
            if not solution or kind in WITHOUT_A_BLANK:
                raise LaunchError(
                    f"{place}: cannot blank '{line.strip()}'. A solution is one line, 'TYPE name = …;' or 'return …;',"
                    " whose type is double or a class."
                )
            blank = "Double.NaN" if kind == "double" else "null"
            line = f"{solution['head']}{blank};   // your answer in place of {blank}"
        lines.append(line)
    return "\n".join(lines)


def student_copy(lesson: Path) -> str:
    notebook = read_notebook(lesson)
    notebook["cells"] = [cell for cell in notebook["cells"] if "solution" not in tags(cell)]
    for number, cell in enumerate(notebook["cells"], 1):
        if cell["cell_type"] == "code":
            place = f"{lesson}, cell {number}"
            source = blanked(cell["source"], place)
            if (source != cell["source"]) != ("exercise" in tags(cell)):
                raise LaunchError(f"{place}: the tag 'exercise' and a line that ends in '// solution' go together.")
            cell.update(source=source, outputs=[], execution_count=None)
            if "check" in tags(cell):
                cell["metadata"]["jupyter"] = {"source_hidden": True}
        cell["source"] = cell["source"].splitlines(keepends=True)
    return json.dumps(notebook, indent=1, ensure_ascii=False, sort_keys=True) + "\n"


def student_copies(folder: Path) -> dict[Path, str]:
    return {folder / "student" / lesson.name: student_copy(lesson) for lesson in sorted(folder.glob("*.ipynb"))}

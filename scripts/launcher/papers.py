"""./wavelens papers: checks and records verdicts, and keeps docs/papers.md and its pictures up to date."""

import re
import subprocess
from collections.abc import Sequence
from pathlib import Path

from .executed import MARMOUSI, STAND_IN, SYNTHETIC, Executed, Row, code_cells, read_notebook
from .verdicts import Record
from .workspace import LaunchError, say, write_atomically

QUICKSTART = "quickstart"
LARGE_PICTURE_BYTES = 200_000
FIGURES = re.compile(r"(<!-- begin figures: (\S+) -->\n).*?(<!-- end -->)", re.DOTALL)
SCORECARD = re.compile(r"(<!-- begin scorecard -->\n).*?(<!-- end -->)", re.DOTALL)


class Papers:
    def __init__(self, root: Path) -> None:
        self.root = root
        self.folder = root / "notebooks" / "papers"
        self.page = root / "docs" / "papers.md"
        self.images = root / "docs" / "images"
        self.sources = {path.stem: path for path in sorted(self.folder.glob("*.ipynb"))}

    def check(self, paths: Sequence[Path]) -> bool:
        results = [Record(self.folder, run.name).check(run) for run in self._runs(paths)]
        return all(results)

    def record(self, paths: Sequence[Path]) -> None:
        for run in self._runs(paths):
            Record(self.folder, run.name).update(run)
        self.write_page()

    def gallery(self, names: Sequence[str], executed: Path | None) -> None:
        """Without names it takes every notebook, or every one that the folder `executed` holds."""
        known = dict(self.sources)
        if (quickstart := self.root / "notebooks" / f"{QUICKSTART}.ipynb").is_file():
            known[QUICKSTART] = quickstart
        chosen = [Path(name).stem for name in names]
        chosen = chosen or [name for name in known if not executed or (executed / f"{name}.ipynb").is_file()]
        if not chosen or not set(chosen) <= set(known):
            raise LaunchError(f"found no notebook {' '.join(names) or f'in {executed}'}; there are {', '.join(known)}.")
        if not executed:
            executed = self.root / "target" / "gallery"
            files = [known[name] for name in chosen]
            if subprocess.call([self.root / "wavelens", "run", *files, "--scale", "quick", "--out", executed]):
                raise LaunchError(
                    f"a notebook failed. For the others: ./wavelens papers gallery NAME --from {executed}"
                )
        runs = [_run_of(known[name], executed / f"{name}.ipynb") for name in chosen]
        for run in runs:
            self._admit(run)
        for run in runs:
            self._save_picture(run)
            if run.name != QUICKSTART:
                Record(self.folder, run.name).update(run)
        self.write_page()

    def _runs(self, paths: Sequence[Path]) -> list[Executed]:
        files = []
        for path in paths:
            found = sorted(path.glob("*.ipynb")) if path.is_dir() else [path]
            found = [file for file in found if file.stem in self.sources]
            if not found:
                raise LaunchError(f"{path} is not, and does not hold, an executed notebook of {self.folder}.")
            files += found
        return [_run_of(self.sources[file.stem], file) for file in files]

    def _admit(self, run: Executed) -> None:
        if run.key_figure() is None and run.name == QUICKSTART:
            raise LaunchError(f"{run.path} has no cell tagged 'key-figure'.")
        if run.name == QUICKSTART:
            return
        if run.scale() != "quick":
            raise LaunchError(f"{run.path} ran at {run.scale()} scale, and the gallery shows quick scale.")
        if run.data_set() == STAND_IN and Record(self.folder, run.name).at("quick", MARMOUSI):
            raise LaunchError(
                f"{run.path} ran on the stand-in, and the gallery shows Marmousi-II. Run ./wavelens data."
            )

    def _save_picture(self, run: Executed) -> None:
        file = self.images / f"{run.name}.png"
        picture = run.key_figure()
        if picture is None:
            file.unlink(missing_ok=True)
            return
        self.images.mkdir(parents=True, exist_ok=True)
        file.write_bytes(picture)
        advice = ": that is large, so give the figure a smaller width(…)" if len(picture) > LARGE_PICTURE_BYTES else ""
        say(f"wrote {file}, {len(picture) // 1000} kB{advice}")

    def write_page(self) -> None:
        write_atomically(self.page, self.page_text())

    def page_text(self) -> str:
        """Follows from the records and pictures alone, so updating one notebook leaves the others' lines alone."""
        text = self.page.read_text("utf-8")
        papers = [match[2] for match in FIGURES.finditer(text)]
        for name in set(self.sources).difference(*map(self._notebooks, papers)):
            raise LaunchError(f"{self.page} needs the lines '<!-- begin figures: {name} -->' and '<!-- end -->'.")
        text = FIGURES.sub(lambda match: match[1] + self._figures(match[2]) + match[3], text)
        return SCORECARD.sub(lambda match: match[1] + self._scorecard(papers) + match[2], text)

    def _notebooks(self, paper: str) -> list[str]:
        return [name for name in self.sources if name == paper or name.startswith(f"{paper}-")]

    def _shown_rows(self, name: str) -> list[Row]:
        record = Record(self.folder, name)
        return record.at("quick", MARMOUSI) or record.at("quick", SYNTHETIC) or record.at("quick", STAND_IN)

    def _figures(self, paper: str) -> str:
        text = ""
        for name in self._notebooks(paper):
            if rows := self._shown_rows(name):
                count = sum(row["verdict"] == "reproduced" for row in rows)
                text += f"\n[{name}](../notebooks/papers/{name}.ipynb): {count} of {len(rows)} checks reproduced"
                text += f", with {rows[0]['data set']} data.\n"
                if (self.images / f"{name}.png").is_file():
                    text += f"\n![The key figure of {name}](images/{name}.png)\n"
        return text + "\n"

    def _scorecard(self, papers: Sequence[str]) -> str:
        lines = [["claim", "measure", "value", "criterion", "verdict"], ["---", "---", "---:", "---", "---"]]
        for paper in papers:
            lines.append([f"**{paper}**", "", "", "", ""])
            for name in self._notebooks(paper):
                rows = self._shown_rows(name)
                if rows and name != paper:
                    lines.append([f"*{name.removeprefix(f'{paper}-')}*", "", "", "", ""])
                lines += [[*(_plain(row[column]) for column in lines[0][:-1]), _verdict(row)] for row in rows]
        return "\n" + "".join(f"| {' | '.join(line)} |\n" for line in lines) + "\n"


def _run_of(source: Path, executed: Path) -> Executed:
    run = Executed(executed)
    if [cell["source"] for cell in run.cells] != [cell["source"] for cell in code_cells(read_notebook(source))]:
        say(f"warning: the code of {source} is not the code that ran in {executed}")
    return run


def _plain(text: str) -> str:
    return re.sub(r"[\\`*_\[\]|$~&]|<(?! )", r"\\\g<0>", text)


def _verdict(row: Row) -> str:
    if row["verdict"] == "reproduced":
        return row["verdict"]
    return f"**{row['verdict']}**" + (f": {_plain(row['note'])}" if row["note"] else "")

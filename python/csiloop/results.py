"""The folders of runs and sweeps, as dicts and data frames."""

from __future__ import annotations

import functools
import html
import json
from pathlib import Path
from typing import TYPE_CHECKING, Any

from csiloop.arguments import PathLike
from csiloop.launcher import CsiloopError

if TYPE_CHECKING:
    import pandas as pd

# Names stay text even where they look like numbers.
TEXT_COLUMNS = ("scenario", "curve", "digest")
# csiloop puts an apostrophe before a text that a spreadsheet would take for a formula, such as -5dB.
FORMULA_GUARD = r"^'(?=[=+@\t\r-])"


class Result:
    """One run. `summary` is its summary.json, and each table is read when it is first asked for."""

    def __init__(self, folder: PathLike) -> None:
        self.folder = Path(folder).absolute()
        self.summary = read_json(self.folder / "summary.json")
        self._as_loaded = json.dumps(self.summary)

    @functools.cached_property
    def reports(self) -> pd.DataFrame:
        """A row for each report."""
        return self.table("reports")

    @functools.cached_property
    def subframes(self) -> pd.DataFrame:
        """A row for each transmission of a block."""
        return self.table("subframes")

    def table(self, name: str) -> pd.DataFrame:
        """Any table of the run: reports, subframes, files, uplink or codewords."""
        if not self._is_in_folder():
            raise CsiloopError(f"{self.folder} no longer holds this run")
        file = self.folder / f"{name}.csv"
        if not file.is_file():
            others = ", ".join(sorted(other.stem for other in self.folder.glob("*.csv")))
            raise CsiloopError(f"{self.folder} has no {file.name}; "
                               + (f"its tables are {others}" if others else "run it with record.tables: true"))
        return _read_table(file)

    def _is_in_folder(self) -> bool:
        """Another run may have overwritten this one, and its tables must not pass for ours."""
        file = self.folder / "summary.json"
        return file.is_file() and json.dumps(read_json(file)) == self._as_loaded

    def __repr__(self) -> str:
        return f"<csiloop run in {self.folder}: {self.summary['status']}>"

    def _repr_html_(self) -> str | None:
        return _framed_report(self.folder) if self._is_in_folder() else None


class SweepResult:
    """One sweep. `runs` has a row for each run, and `means` one for each point and figure."""

    def __init__(self, folder: PathLike) -> None:
        self.folder = Path(folder).absolute()
        labels = ["scenario", *(key["key"] for key in read_json(self.folder / "sweep.json")["keys"])]
        self.runs = _read_table(self.folder / "sweep.csv")
        self.means = _read_table(self.folder / "means.csv")
        for table in (self.runs, self.means):
            table[labels] = table[labels].replace(FORMULA_GUARD, "", regex=True)
            table.attrs["folder"] = str(self.folder)
        self._report = _framed_report(self.folder)

    def __repr__(self) -> str:
        complete = (self.runs["status"] == "complete").sum()
        return f"<csiloop sweep in {self.folder}: {complete} of {len(self.runs)} runs complete>"

    def _repr_html_(self) -> str | None:
        return self._report


def load(folder: PathLike) -> Result | SweepResult:
    """Opens the folder of a run or a sweep, whether Python or the command wrote it."""
    path = Path(folder).expanduser()
    if (path / "sweep.json").is_file():
        if not (path / "sweep.csv").is_file():
            raise CsiloopError(f"the sweep in {path} has no tables yet; the same sweep with this folder finishes it")
        return SweepResult(path)
    if (path / "summary.json").is_file():
        return Result(path)
    unfinished = (path / "scenario.yaml").is_file()
    raise CsiloopError(f"{path} holds " + ("a run that did not finish" if unfinished else "no run or sweep"))


def read_json(file: Path) -> dict[str, Any]:
    try:
        content = json.loads(file.read_bytes())
    except (OSError, ValueError) as problem:
        raise CsiloopError(f"cannot read {file}: {problem}") from None
    if not isinstance(content, dict) or content.get("format") != 1:
        raise CsiloopError(f"{file} is not of format 1, the only one that this version reads")
    return content


def _read_table(file: Path) -> pd.DataFrame:
    import pandas as pd

    try:
        # Only an empty cell is missing: "null" and "None" may be values of a key.
        return pd.read_csv(file, dtype=dict.fromkeys(TEXT_COLUMNS, str), keep_default_na=False, na_values=[""],
                           float_precision="round_trip", low_memory=False)
    except (OSError, ValueError) as problem:
        raise CsiloopError(f"cannot read {file}: {problem}") from None


def _framed_report(folder: Path) -> str | None:
    """In a frame, the page's styles stay out of the notebook, and a page from elsewhere can run no script."""
    file = folder / "report.html"
    if not file.is_file():
        return None
    return (f'<iframe sandbox="allow-downloads" srcdoc="{html.escape(file.read_text(encoding="utf-8"))}" '
            'title="csiloop report" style="width: 100%; height: 720px; border: 0"></iframe>')

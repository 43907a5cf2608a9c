"""Many numbers: an experiment, and its tables as rows."""

import csv
import json
import re
import tempfile
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from os import PathLike
from pathlib import Path

from . import _native
from ._text import number_text

Row = dict[str, int | float | str | None]


@dataclass(frozen=True, repr=False)
class Sweep:
    """The rows of counts.csv, jobs.csv and summary.csv, each ready for `pandas.DataFrame`.

    A table that the experiment does not write has no rows. `computed` and `reused` count jobs.
    """

    counts: list[Row]
    jobs: list[Row]
    summary: list[Row]
    computed: int
    reused: int

    def __repr__(self) -> str:
        return f"<Sweep of {self.computed + self.reused} jobs over {len(self.counts)} primes>"


def sweep(
    file: str | PathLike[str] | None = None,
    /,
    *,
    out: str | PathLike[str] | None = None,
    threads: int | None = None,
    **keys: object,
) -> Sweep:
    """Run an experiment file, or the experiment that `keys` define; with both, the keys override the file's.

    A `range` stands for a range of the file. With `out`, the results and checkpoints stay in that folder, and an
    interrupted sweep resumes there.
    """
    if threads is not None and threads < 1:
        raise ValueError(f"cannot run on {threads} threads; use 1 or more")
    settings = [f"{key}={_toml(value)}" for key, value in keys.items()]
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch if out is None else out)
        computed, reused = _native.run(file, settings, folder, threads)
        written = json.loads((folder / "manifest.json").read_text(encoding="utf-8"))["files"]
        counts, jobs, summary = (
            _rows(folder / name) if name in written else [] for name in ("counts.csv", "jobs.csv", "summary.csv")
        )
    return Sweep(counts, jobs, summary, computed, reused)


def _toml(value: object) -> str:
    if isinstance(value, bool):
        return json.dumps(value)
    if isinstance(value, range):
        rising = value if value.step > 0 else value[::-1]
        return _toml({"from": rising.start, "to": rising.stop - 1, "step": rising.step})
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_toml(str(key))} = {_toml(item)}" for key, item in value.items()) + "}"
    # Sage's numbers are iterable too.
    if isinstance(value, Iterable) and not isinstance(value, str) and not hasattr(value, "denominator"):
        return "[" + ", ".join(map(_toml, value)) + "]"
    return json.dumps(number_text(value), ensure_ascii=False)


def _rows(path: Path) -> list[Row]:
    with path.open(encoding="utf-8", newline="") as file:
        # A listed number may have more digits than the reader's usual limit on a cell.
        usual_limit = csv.field_size_limit(2**31 - 1)
        try:
            header, *rows = csv.reader(file)
        finally:
            csv.field_size_limit(usual_limit)
    names = [_label(name) for name in header]
    return [{name: _cell(name, text) for name, text in zip(names, row, strict=True)} for row in rows]


def _label(text: str) -> str:
    """Drop the apostrophes that keep a label text in a spreadsheet."""
    return ";".join(part.removeprefix("'") for part in text.split(";"))


def _cell(column: str, text: str) -> int | float | str | None:
    if re.fullmatch(r"-?\d+", text):
        return int(Decimal(text))  # `int` alone refuses long strings.
    if re.fullmatch(r"-?\d+\.\d+", text):
        return float(text)
    return _label(text.removeprefix("x=") if column == "D" else text) or None

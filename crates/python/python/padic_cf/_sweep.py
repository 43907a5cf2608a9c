"""Many numbers: an experiment, and its tables as rows."""

import json
import tempfile
import warnings
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

from . import _native
from ._padic import is_padic
from ._rule import Functions, is_code, native_functions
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

    A `range` stands for a range of the file, and None for a key left out.
    With `out`, the results and checkpoints stay in that folder, and an
    interrupted sweep resumes there.

    `algorithm` is one algorithm, as in `expand`. It, or an item of `algorithms`, may be a function or a list of them.
    Such a sweep is slow, runs on the calling thread alone, and stores no checkpoints.
    """
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch if out is None else out).expanduser()
        computed, reused, written = _run(file, folder, threads, keys)
        counts, jobs, summary = (
            list(read_rows(folder / name)) if name in written else []
            for name in ("counts.csv", "jobs.csv", "summary.csv")
        )
    return Sweep(counts, jobs, summary, computed, reused)


def iter_jobs(
    file: str | PathLike[str] | None = None,
    /,
    *,
    out: str | PathLike[str] | None = None,
    threads: int | None = None,
    **keys: object,
) -> Iterator[Row]:
    """Run an experiment as `sweep` does, then give the rows of jobs.csv one at a time, holding none of them."""
    scratch = tempfile.TemporaryDirectory()
    folder = Path(scratch.name if out is None else out).expanduser()

    def rows() -> Iterator[Row]:
        with scratch:
            yield from read_rows(folder / "jobs.csv")

    try:
        if "jobs.csv" not in _run(file, folder, threads, keys)[2]:
            raise ValueError("this experiment writes no jobs; pass write_jobs=True")
    except BaseException:
        scratch.cleanup()
        raise
    return rows()


def read_rows(path: str | PathLike[str]) -> Iterator[Row]:
    """The rows of a table that a run wrote, one at a time. A results folder stands for its jobs.csv."""
    table = Path(path).expanduser()
    (table / "jobs.csv" if table.is_dir() else table).stat()  # A missing file is an OSError.
    rows = _native.Rows(table)
    for doubt in rows.warnings():
        warnings.warn(f"{table}: {doubt}", stacklevel=2)
    names = rows.header()
    while (row := rows.next_row()) is not None:
        yield dict(zip(names, row, strict=True))


def _run(
    file: str | PathLike[str] | None, folder: Path, threads: int | None, keys: Mapping[str, object]
) -> tuple[int, int, Iterable[str]]:
    """The jobs computed and reused, and the names of the tables."""
    if threads is not None and threads < 1:
        raise ValueError(f"cannot run on {threads} threads; use 1 or more")
    keys, functions = _without_code(keys)
    settings = [f"{key}={_toml(value)}" for key, value in keys.items() if value is not None]
    path = None if file is None else Path(file).expanduser()
    computed, reused, notices = _native.run(path, settings, folder, threads, functions)
    for notice in notices:
        warnings.warn(notice, stacklevel=3)
    return computed, reused, json.loads((folder / "manifest.json").read_text(encoding="utf-8"))["files"]


def _without_code(keys: Mapping[str, object]) -> tuple[Mapping[str, object], list[Functions]]:
    """The keys with a name in place of each function, and the functions."""
    functions: list[Functions] = []

    def column(item: Any) -> object:
        table = dict(item) if isinstance(item, Mapping) else {"rule": item}
        if not is_code(table.get("rule")):
            return item
        if table.get("parameters") is not None:
            raise ValueError("only a formula has `parameters`; give one function for each value, each with a `name`")
        name, natives = native_functions(table.pop("rule"))
        is_taken = any(name == earlier for earlier, _ in functions)
        name = table.get("name") or (f"{name} {len(functions) + 1}" if is_taken else name)
        functions.append((name, natives))
        return table | {"name": name, "functions": len(natives)}

    keys = dict(keys)
    columns, single = keys.pop("algorithms", None), keys.pop("algorithm", None)
    if columns is not None and single is not None:
        raise ValueError("give either `algorithm` or `algorithms`")
    if single is not None or callable(columns) or isinstance(columns, Mapping):
        columns = [columns if single is None else single]
    if isinstance(columns, Iterable) and not isinstance(columns, str):
        columns = [column(item) for item in columns]
    return keys | {"algorithms": columns}, functions


def _toml(value: object) -> str:
    if isinstance(value, bool):
        return json.dumps(value)
    if isinstance(value, range):
        rising = value if value.step > 0 else value[::-1]
        return _toml({"from": rising.start, "to": rising.stop - 1, "step": rising.step})
    if isinstance(value, Mapping):
        pairs = (f"{_toml(str(key))} = {_toml(item)}" for key, item in value.items() if item is not None)
        return "{" + ", ".join(pairs) + "}"
    # Sage's numbers are iterable too.
    if isinstance(value, Iterable) and not (isinstance(value, str) or hasattr(value, "denominator") or is_padic(value)):
        return "[" + ", ".join(map(_toml, value)) + "]"
    return json.dumps(number_text(value), ensure_ascii=False)

"""Prints the notices that the crates linked into the wheel and the binary ask to travel with them."""

import json
import subprocess
import textwrap
from collections import defaultdict
from pathlib import Path

KEPT = Path(__file__).with_name("licences")
KEPT_FOR = {"dashu-base": "dashu.txt", "dashu-int": "dashu.txt", "pulp-wasm-simd-flag": "pulp.txt"}


def cargo(*arguments: str) -> str:
    return subprocess.run(["cargo", *arguments, "--locked"], check=True, stdout=subprocess.PIPE, text=True).stdout


def licence_files(folder: Path, expression: str) -> list[Path]:
    """Where a crate offers MIT among other licences, we take that one."""
    files = sorted(path for path in folder.iterdir() if path.name.upper().startswith(("LICEN", "COPY", "NOTICE")))
    offered = [path for path in files if "MIT" in path.name.upper()]
    return offered if offered and "AND" not in expression else [path for path in files if path.is_file()]


def texts(crate: dict[str, str]) -> list[str]:
    """Its package's notices, and the one that we keep for it if the package leaves that out."""
    files = licence_files(Path(crate["manifest_path"]).parent, crate["license"])
    if kept := KEPT_FOR.get(crate["name"]):
        files.append(KEPT / kept)
    bare = f"Under {crate['license']}, with no notice in the package. See {crate['repository']}."
    return [path.read_text(encoding="utf-8") for path in files] or [bare]


def main() -> None:
    tree = cargo("tree", "--workspace", "--target=all", "--edges=normal,no-proc-macro", "--prefix=none", "--format={p}")
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    holders: dict[str, set[str]] = defaultdict(set)
    for crate in json.loads(cargo("metadata", "--format-version=1"))["packages"]:
        if crate["source"] and (crate["name"], "v" + crate["version"]) in linked:
            for text in texts(crate):
                holders["\n".join(line.rstrip() for line in text.strip().splitlines())].add(crate["name"])
    holders[(KEPT / "standard-library.txt").read_text(encoding="utf-8").strip()].add("The Rust standard library")
    print("The notices of the Rust libraries that padic-cf links. `make notices` writes this file.")
    for names, text in sorted((sorted(names), text) for text, names in holders.items()):
        print(f"\n{'=' * 80}\n{textwrap.fill(', '.join(names), 80)}\n{'=' * 80}\n\n{text}")


if __name__ == "__main__":
    main()

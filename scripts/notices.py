"""Prints the licences of all that is linked into a package: notices.py PACKAGE TARGET."""

import json
import subprocess
import sys
from collections import defaultdict
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parent.parent
NOTICE_NAMES = ("licen", "copying", "notice", "unlicense", "ofl", "ufl")


def cargo(*arguments: str) -> str:
    """What a cargo command prints."""
    command = ["cargo", *arguments, "--locked"]
    return subprocess.check_output(command, cwd=ROOT, encoding="utf-8")


def linked(package: str, target: str) -> list[dict[str, Any]]:
    """The metadata of other people's crates in `package`."""
    options = ["--edges", "normal,no-proc-macro", "--prefix", "none", "--format", "{p}"]
    tree = cargo("tree", "--package", package, "--target", target, *options)
    names = {tuple(line.split()[:2]) for line in tree.splitlines()}
    crates = json.loads(cargo("metadata", "--format-version", "1", "--filter-platform", target))
    return [
        crate
        for crate in crates["packages"]
        if crate["source"] and (crate["name"], f"v{crate['version']}") in names
    ]


def texts(crate: dict[str, Any]) -> list[str]:
    """The licences that come with it, those of its fonts among them."""
    folder = Path(crate["manifest_path"]).parent
    files = [file for file in folder.iterdir() if file.name.lower().startswith(NOTICE_NAMES)]
    files += folder.glob("fonts/*.txt")
    return [it.read_text("utf-8", "replace").strip() for it in sorted(files) if it.is_file()]


def main(package: str, target: str) -> None:
    """Lists the crates, and then each text once."""
    lines = [
        "oric is under the MIT licence or Apache-2.0, at your choice. It holds Rust's standard",
        "library, under the same terms, and these crates. Their source is at each address.",
        "",
    ]
    owners = defaultdict(list, {(ROOT / "LICENSE-MIT").read_text("utf-8").strip(): ["oric"]})
    for crate in linked(package, target):
        name = f"{crate['name']} {crate['version']}"
        lines.append(f"{name}: {crate['license']}  {crate['repository'] or ''}")
        for text in texts(crate):
            owners[text].append(name)
    for text, names in owners.items():
        lines += ["", "=" * 78, ", ".join(names), "", text]
    sys.stdout.buffer.write("\n".join([*lines, ""]).encode())


if __name__ == "__main__":
    main(*sys.argv[1:])

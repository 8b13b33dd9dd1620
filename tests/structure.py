#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Checks the rules of Documentation/architecture.md that checkpatch does not know.

usage: structure.py [TREE]

It reads the sources, and so covers the files of every kernel configuration.
"""

from __future__ import annotations

import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

# What a function's name may begin with, where that is not its folder's name.
PREFIXES = {
    "core": ("ledchain_",),
    "bus": ("hamming_", "i2c_link_", "ledchain_hamming_", "ledchain_uart_", "runs_",
            "spi_stream_", "uart_parser_"),
    "ind83080": ("ind_", "elins_"),
}

COMMENT_OR_STRING = re.compile(r"""/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'""", re.S)
FUNCTION = re.compile(
    r"^(?P<head>[A-Za-z_][^;{}#=]*?)\b(?P<name>[a-z]\w*)\((?:[^;{}()]|\([^;{}()]*\))*\)\n"
    r"\{\n(?P<body>.*?)^\}", re.M | re.S)
VARIABLE = re.compile(r"^(?!static|extern)[a-z][^;{}()=\n]*?(\w+)(?:\[[^]\n]*\])*\s*=", re.M)
MACRO = re.compile(r"^#define (\w+)((?:.*\\\n)*.*)", re.M)
NAME = re.compile(r"(?<![.\w])(?<!->)(?<!struct )[A-Za-z_]\w*")


@dataclass
class Source:
    """A C file. In its code, comments and strings are blank, and lines keep their numbers."""

    path: Path
    text: str
    code: str

    @classmethod
    def read(cls, path: Path) -> Source:
        text = path.read_text()
        return cls(path, text, COMMENT_OR_STRING.sub(lambda m: re.sub(".", " ", m[0]), text))

    def place(self, offset: int) -> str:
        line = self.code.count("\n", 0, offset) + 1
        return f"{self.path}:{line}"

    def globals(self) -> list[str]:
        functions = [m["name"] for m in FUNCTION.finditer(self.code)
                     if not re.search(r"\bstatic\b", m["head"])]
        return functions + VARIABLE.findall(self.code)


def sources_in(folder: Path, pattern: str) -> list[Source]:
    return [Source.read(path) for path in sorted(folder.rglob(pattern))
            if not path.name.endswith(".mod.c")]


def names_in_headers(headers: list[Source]) -> dict[str, set[str]]:
    """For each inline function and macro, the names that it uses."""
    uses: dict[str, set[str]] = {}
    for header in headers:
        bodies = [(m["name"], m["body"]) for m in FUNCTION.finditer(header.code)]
        for name, body in bodies + MACRO.findall(header.code):
            uses.setdefault(name, set()).update(NAME.findall(body))
    return uses


def references(folder: Path, headers: list[Source]) -> Iterator[tuple[Path, str, Path]]:
    """Each (user, name, owner) in which one file of the folder uses another's symbol."""
    sources = sources_in(folder, "*.c")
    owners = {name: source.path for source in sources for name in source.globals()}
    indirect = names_in_headers(headers + sources_in(folder, "*.h"))
    for source in sources:
        used: set[str] = set()
        fresh = set(NAME.findall(source.code))
        while fresh:
            used |= fresh
            fresh = {inner for name in fresh for inner in indirect.get(name, ())} - used
        for name in sorted(used & owners.keys()):
            if owners[name] != source.path:
                yield source.path, name, owners[name]


def link_order(kbuild: Path) -> list[Path]:
    """The sources of a Kbuild's modules, in the order in which it lists them."""
    order = []
    for line in kbuild.read_text().replace("\\\n", " ").splitlines():
        if not line.startswith("ledchain"):
            continue
        subfolder = re.search(r"addprefix (\S+?),", line)
        folder = kbuild.parent / subfolder[1] if subfolder else kbuild.parent
        order += [folder / f"{stem}.c" for stem in re.findall(r"([\w/-]+)\.o\b", line)]
    return order


def check_order(folder: Path, headers: list[Source]) -> Iterator[str]:
    order = link_order(folder / "Kbuild")
    unlisted = [source.path for source in sources_in(folder, "*.c") if source.path not in order]
    for path in unlisted:
        yield f"{path}: Kbuild does not list it"
    if unlisted:
        return
    for user, name, owner in references(folder, headers):
        if order.index(owner) > order.index(user):
            yield f"{user}: uses {name} of {owner.name}, which Kbuild lists after it"


def check_circles(folder: Path) -> Iterator[str]:
    """For a program, whose makefile gives its files no order."""
    graph: TopologicalSorter[str] = TopologicalSorter()
    for user, _, owner in references(folder, []):
        graph.add(user.name, owner.name)
    try:
        graph.prepare()
    except CycleError as error:
        yield f"{folder}: these call each other in a circle: {' '.join(error.args[1])}"


def check_prefixes(folder: Path) -> Iterator[str]:
    prefixes = PREFIXES.get(folder.name, (f"{folder.name}_",))
    for source in sources_in(folder, "*.c"):
        for function in FUNCTION.finditer(source.code):
            name = function["name"].removeprefix("devm_")
            # DEVICE_ATTR_RW() and its kin dictate these names.
            if not name.startswith(prefixes) and not name.endswith(("_show", "_store")):
                yield (f"{source.place(function.start('name'))}: "
                       f"{name} must begin with {' or '.join(prefixes)}")


def check_exports(source: Source) -> Iterator[str]:
    for export in re.finditer(r"^EXPORT_SYMBOL\w*\((\w+)", source.code, re.M):
        if not re.search(rf"^/\*\*\n \* {export[1]}\(\) - ", source.text, re.M):
            yield f"{source.place(export.start())}: {export[1]} has no kernel-doc"


def check_conditionals(source: Source, in_kernel: bool) -> Iterator[str]:
    for statement in re.finditer(r"[^;{}]+", source.code):
        place = source.place(statement.start() + statement[0].find("?"))
        if in_kernel and "?:" in statement[0]:
            yield f"{place}: write ?: out as an if"
        # Without a comma between them, two conditionals are one inside the other.
        elif re.search(r"\?:[^?]*\?:|\?[^?,|]*\?", statement[0]):
            yield f"{place}: write this chain of conditionals out as ifs"


def check_tree(top: Path) -> Iterator[str]:
    headers = sources_in(top / "include", "*.h")
    for kbuild in sorted((top / "drivers").rglob("Kbuild")):
        if any(kbuild.parent.glob("*.c")):
            yield from check_order(kbuild.parent, headers)
            yield from check_prefixes(kbuild.parent)
    yield from check_circles(top / "tools/ledchain")
    for source in headers + sources_in(top / "drivers", "*.[ch]"):
        yield from check_exports(source)
        yield from check_conditionals(source, in_kernel=True)
    for folder in "tools/ledchain", "tests":
        for source in sources_in(top / folder, "*.[ch]"):
            yield from check_conditionals(source, in_kernel=False)


def main() -> int:
    findings = list(check_tree(Path(sys.argv[1] if len(sys.argv) > 1 else ".")))
    for finding in findings:
        print(finding)
    return 1 if findings else 0


if __name__ == "__main__":
    sys.exit(main())

#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Applies the dtoverlay lines of a config.txt as a Raspberry Pi's firmware does.

Debian's fdtoverlay knows no parameters. This follows "Device Tree parameters" in the
Raspberry Pi documentation, as far as our overlays use them. Where the firmware would
log a mistake and carry on, this stops.

usage: firmware.py BASE.dtb OVERLAY_DIR CONFIG.txt

It prints the resulting devices as a board for tools/vm.
"""

from __future__ import annotations

import re
import struct
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

BEGIN_NODE, END_NODE, PROPERTY, END = 1, 2, 3, 9
TRUTH = dict.fromkeys(("y", "yes", "on", "true"), 1) | dict.fromkeys(("n", "no", "off", "false"), 0)
DECLARATION = re.compile(r"([\w,#-]+)(?::(\d+)|(\?))?(?:=(.*)|\{(.*)\})?")


class Refused(Exception):
    """The firmware would not apply this."""


def cells(*values: int) -> bytes:
    return struct.pack(f">{len(values)}I", *values)


def text(value: str) -> bytes:
    return value.encode() + b"\0"


def strings(data: bytes) -> list[str]:
    return data.decode().split("\0")[:-1]


def cell_at(data: bytes, offset: int = 0) -> int:
    return int.from_bytes(data[offset:offset + 4], "big")


@dataclass
class Node:
    name: str
    properties: dict[str, bytes] = field(default_factory=dict)
    children: list[Node] = field(default_factory=list)

    def child(self, name: str) -> Node | None:
        return next((node for node in self.children if node.name == name), None)

    def table(self, name: str) -> dict[str, bytes]:
        """The properties of a child that may be absent."""
        return (self.child(name) or Node(name)).properties

    def walk(self) -> Iterator[Node]:
        yield self
        for node in self.children:
            yield from node.walk()

    def find(self, path: str) -> Node:
        """Follows a path from the root, or from an alias."""
        first, *names = path.split("/")
        if first and first not in self.table("aliases"):
            raise Refused(f"no alias {first}")
        node = self.find(strings(self.table("aliases")[first])[0]) if first else self
        for name in filter(None, names):
            found = node.child(name)
            if not found:
                raise Refused(f"no node {path}")
            node = found
        return node

    def with_phandle(self, phandle: bytes) -> Node | None:
        return next((n for n in self.walk() if n.properties.get("phandle") == phandle), None)

    def set_cell(self, name: str, offset: int, value: int) -> None:
        old = self.properties.get(name, b"").ljust(offset, b"\0")
        self.properties[name] = old[:offset] + cells(value) + old[offset + 4:]

    def merge(self, other: Node) -> None:
        self.properties |= {k: v for k, v in other.properties.items() if k != "phandle"}
        for new in other.children:
            old = self.child(new.name)
            if not old:
                self.children.append(new)
            elif "phandle" in old.properties and "phandle" in new.properties:
                raise Refused(f"a second phandle for {old.name}")
            else:
                old.merge(new)

    def source(self) -> str:
        lines = [f"{name} = [{value.hex()}];" for name, value in self.properties.items()]
        lines += [node.source() for node in self.children]
        return "\n".join([f"{self.name or '/'} {{", *lines, "};"])


def load(path: Path) -> Node:
    blob = path.read_bytes()
    at, names = cell_at(blob, 8), cell_at(blob, 12)
    stack = [Node("")]

    def string_at(start: int) -> str:
        return blob[start:blob.index(0, start)].decode()

    while (token := cell_at(blob, at)) != END:
        at += 4
        if token == BEGIN_NODE:
            node = Node(string_at(at))
            stack[-1].children.append(node)
            stack.append(node)
            at += len(node.name) + 1
        elif token == END_NODE:
            stack.pop()
        elif token == PROPERTY:
            size, name = cell_at(blob, at), string_at(names + cell_at(blob, at + 4))
            stack[-1].properties[name] = blob[at + 8:at + 8 + size]
            at += 8 + size
        at += -at % 4
    return stack[0].children[0]


def shift_references(node: Node, fixups: Node, distance: int) -> None:
    for name, offsets in fixups.properties.items():
        for (offset,) in struct.iter_unpack(">I", offsets):
            node.set_cell(name, offset, cell_at(node.properties[name], offset) + distance)
    for child in fixups.children:
        shift_references(node.find("/" + child.name), child, distance)


def resolve(base: Node, overlay: Node) -> None:
    """Moves the overlay's phandles past the base's, and fills in the base's labels."""
    distance = max(cell_at(node.properties.get("phandle", b"")) for node in base.walk())
    for node in overlay.walk():
        if "phandle" in node.properties:
            node.set_cell("phandle", 0, cell_at(node.properties["phandle"]) + distance)
    shift_references(overlay, overlay.child("__local_fixups__") or Node(""), distance)

    for label, places in overlay.table("__fixups__").items():
        if label not in base.table("__symbols__"):
            raise Refused(f"no label {label}")
        target = base.find(strings(base.table("__symbols__")[label])[0])
        for path, name, offset in (place.split(":") for place in strings(places)):
            overlay.find(path).set_cell(name, int(offset), cell_at(target.properties["phandle"]))


def number(value: str) -> int:
    try:
        return TRUTH[value] if value in TRUTH else int(value, 0)
    except ValueError:
        raise Refused(f"{value} is not a number") from None


def look_up(table: str, key: str) -> str:
    rows = {name: result or name for name, _, result in
            (row.partition("=") for row in table.split(","))}
    if key not in rows and "" not in rows:
        raise Refused(f"{key} is not in {{{table}}}")
    return rows.get(key) or rows[""]


def switch_fragments(overlay: Node, operations: str, value: str) -> None:
    for operation, index in re.findall(r"(\D)(\d+)", operations):
        if operation in "=!":
            active = bool(number(value)) == (operation == "=")
        else:
            active = operation == "+"
        body, = overlay.find(f"/fragment@{index}").children
        body.name = "__overlay__" if active else "__dormant__"


def assign(node: Node, declaration: str, value: str) -> None:
    match = DECLARATION.fullmatch(declaration)
    if not match:
        raise Refused(f"cannot read {declaration}")
    name, offset, boolean, literal, table = match.groups()
    value = literal or (look_up(table, value) if table else value)
    if boolean and number(value):
        node.properties[name] = b""
    elif boolean:
        node.properties.pop(name, None)
    elif offset is None:
        node.properties[name] = text(value)
    else:
        node.set_cell(name, int(offset), number(value))
        if name == "reg":
            node.name = f"{node.name.partition('@')[0]}@{number(value):x}"


def set_parameter(overlay: Node, name: str, value: str) -> None:
    data = overlay.table("__overrides__").get(name)
    if not data:
        raise Refused(f"no parameter {name}")
    while data:
        phandle, (raw, _, data) = data[:4], data[4:].partition(b"\0")
        declaration = raw.decode()
        if declaration.endswith("="):
            declaration, data = declaration + str(cell_at(data)), data[4:]
        if phandle == cells(0):
            switch_fragments(overlay, declaration, value)
        elif node := overlay.with_phandle(phandle):
            assign(node, declaration, value)
        else:
            raise Refused(f"{name} points outside the overlay")


def merge_fragments(base: Node, overlay: Node) -> None:
    """Fragments that point into the overlay itself go first."""
    outward = []
    for fragment in overlay.children:
        body = fragment.child("__overlay__") if fragment.name.startswith("fragment@") else None
        if not body:
            continue
        path, phandle = (fragment.properties.get(name) for name in ("target-path", "target"))
        if path and phandle:
            raise Refused("two targets: the firmware takes one, and the kernel the other")
        if phandle and (node := overlay.with_phandle(phandle)):
            node.merge(body)
        else:
            outward.append((base.find(strings(path)[0]) if path else
                            base.with_phandle(phandle or b""), body))
    for node, body in outward:
        if not node:
            raise Refused("a fragment has no target")
        node.merge(body)


def apply(base: Node, directory: Path, line: str) -> None:
    """Applies what follows "dtoverlay=" to the base."""
    name, *parameters = line.split(",")
    overlay = load(directory / f"{name}.dtbo")
    resolve(base, overlay)
    for parameter in parameters:
        key, given, value = parameter.partition("=")
        set_parameter(overlay, key, value if given else "on")
    merge_fragments(base, overlay)


def as_board(tree: Node) -> str:
    """Leaves out the phandles, which would clash with those of the guest's own tree."""
    for node in tree.walk():
        node.properties.pop("phandle", None)
    devices = [node for node in tree.children if "compatible" in node.properties]
    return "/dts-v1/;\n/plugin/;\n" + Node("&{/}", children=devices).source()


def main(base: Path, directory: Path, config: Path) -> None:
    tree = load(base)
    for line in re.findall(r"^dtoverlay=(.*)", config.read_text(), re.MULTILINE):
        apply(tree, directory, line)
    print(as_board(tree))


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    main(*map(Path, sys.argv[1:]))

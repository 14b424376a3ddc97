"""Adds the XG. functions to a workbook as defined names. No cell changes, but Excel recalculates on opening."""

from __future__ import annotations

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple
from xml.parsers import expat
from xml.sax.saxutils import escape, quoteattr

from xlgirder._version import __version__
from xlgirder.addin.lambdas.library import HIDDEN_MARK, Name, library, present
from xlgirder.addin.lambdas.syntax import PUBLIC
from xlgirder.errors import InputError
from xlgirder.files import read_whole, write_whole
from xlgirder.xlsx.archive import damaged
from xlgirder.xlsx.filler import recalculating
from xlgirder.xlsx.package import Package

#: The children of a workbook that the schema puts before definedNames.
_BEFORE_NAMES = ("sheets", "functionGroups", "externalReferences")
_TAG = re.compile(rb"""<(?:[^>"']|"[^"]*"|'[^']*')*>""")
_RELEASE = re.compile(r"\(xlgirder (\S+)\)$")
_KINDS = {
    ".xlsx": "spreadsheetml.sheet.main+xml",
    ".xlsm": "sheet.macroEnabled.main+xml",
    ".xltx": "spreadsheetml.template.main+xml",
    ".xltm": "template.macroEnabled.main+xml",
}


class _Element(NamedTuple):
    """An element of workbook.xml, with the byte offsets of its start, of the end of its opening tag, and of its end."""

    prefix: str
    tag: str
    attributes: dict[str, str]
    start: int
    inside: int
    end: int
    content: bytes


def _elements(xml: bytes) -> list[_Element]:
    """Return the root element's children and each definedName in a workbook.xml, with their byte offsets.

    The offsets let the XML be edited in place, since writing a parsed tree back would rename its namespaces.
    """
    parser, found = expat.ParserCreate("UTF-8"), []
    opened: list[tuple[dict[str, str], int]] = []

    def tag_end(start: int) -> int:
        tag = _TAG.match(xml, start)
        return tag.end() if tag else start

    def close(name: str) -> None:
        attributes, start = opened.pop()
        inside = tag_end(start)
        end = inside if xml[inside - 2 : inside] == b"/>" else tag_end(parser.CurrentByteIndex)
        prefix, colon, tag = name.rpartition(":")
        if len(opened) == 1 or (len(opened) == 2 and tag == "definedName"):
            found.append(_Element(prefix + colon, tag, attributes, start, inside, end, xml[inside:end]))

    parser.StartElementHandler = lambda _, attributes: opened.append((attributes, parser.CurrentByteIndex))
    parser.EndElementHandler = close
    try:
        parser.Parse(xml, True)
    except expat.ExpatError as error:
        raise damaged(error) from error
    return found


def _ours(element: _Element) -> bool:
    """Return whether a workbook's defined name was added by any release of xlgirder, and not by the user.

    That is so for a hidden helper, which starts with _XG_ and a hash, and for an XG. function that calls one.
    """
    name = element.attributes.get("name", "")
    marked = name.upper().startswith(PUBLIC) and HIDDEN_MARK.search(element.content.decode())
    return bool(marked or HIDDEN_MARK.match(name))


def _written(prefix: str, name: Name) -> bytes:
    more = f"comment={quoteattr(name.comment)}" if name.comment else 'hidden="1"'
    return f'<{prefix}definedName name="{name.name}" {more}>{escape(name.formula)}</{prefix}definedName>'.encode()


def _numbers(release: str) -> list[int]:
    return [int(number) for number in release.split(".")[:3] if number.isdigit()]


def _refuse_clashes(defined: Sequence[_Element], names: Sequence[Name]) -> None:
    """Raise InputError if it is unsafe to put xlgirder's `names` in a workbook that has the defined names `defined`.

    It is unsafe if a name of the user's would be replaced, if the workbook's XG. functions are from a later release,
    or if one of them is not among `names` and so would be lost.
    """
    new = {name.name.upper() for name in names}
    held = {one.attributes.get("name", ""): _ours(one) for one in sorted(defined, key=_ours, reverse=True)}
    if taken := [name for name, ours in held.items() if name.upper() in new and not ours]:
        raise InputError(
            f"The workbook has a name of its own that xlgirder needs: {', '.join(taken)}. "
            "Rename or delete it in Formulas > Name Manager, and run again."
        )
    comments = (one.attributes.get("comment", "") for one in defined if _ours(one))
    releases = [found[1] for found in map(_RELEASE.search, comments) if found]
    if _numbers(latest := max(releases, key=_numbers, default="0")) > _numbers(__version__):
        raise InputError(
            f"The workbook's functions are from xlgirder {latest}, and this is {__version__}. "
            "Replacing them could undo a correction. Upgrade xlgirder."
        )
    if lost := [name for name, ours in held.items() if ours and name[0] != "_" and name.upper() not in new]:
        raise InputError(
            f"The workbook has {', '.join(lost[:3])}, which xlgirder {__version__} does not know, and which would "
            "stop working. Upgrade xlgirder, or delete the name in Formulas > Name Manager."
        )


def _with_names(xml: bytes, names: Sequence[Name]) -> tuple[bytes, bool]:
    """Return workbook.xml with the defined names `names` added, and whether any earlier ones of xlgirder were removed.

    The user's own names are kept.
    """
    elements = _elements(xml)
    defined = [one for one in elements if one.tag == "definedName"]
    _refuse_clashes(defined, names)
    before = [one for one in elements if one.tag in _BEFORE_NAMES][-1]
    old = next((one for one in elements if one.tag == "definedNames"), None)
    start, end = (old.start, old.end) if old else (before.end, before.end)
    prefix = (old or before).prefix
    opening = xml[old.start : old.inside] if old and defined else f"<{prefix}definedNames>".encode()
    kept = [xml[one.start : one.end] for one in defined if not _ours(one)]
    pieces = [
        opening,
        *kept,
        *(_written(prefix, name) for name in names),
        f"</{prefix}definedNames>".encode(),
    ]
    return xml[:start] + b"".join(pieces) + xml[end:], len(kept) < len(defined)


def embedded(data: bytes, names: Sequence[Name] | None = None) -> tuple[bytes, bool]:
    """Return a workbook's bytes with the XG. functions added, and whether earlier XG. functions were replaced.

    `names`, if given, are the defined names to add instead of the whole library.
    """
    package = Package(data)
    if package.related("origin", ""):
        raise InputError("The workbook is signed, and a change would void that. Remove the signature first.")
    xml, replaced = _with_names(package.text(package.workbook_part).encode(), names or library())
    return package.patched({package.workbook_part: recalculating(xml.decode())}), replaced


def embed_file(book: Path, output: Path) -> str:
    """Write a copy of `book` with the XG. functions to `output`, and return a message that says what was done."""
    data = read_whole(book)
    try:
        package = Package(data)
        kind = next((ending for ending, part in _KINDS.items() if package.parts_of_type(part)), book.suffix)
        result, replaced = embedded(data)
    except InputError as error:
        raise InputError(f"{book}: {error}") from error
    if output.suffix.lower() != kind.lower():
        raise InputError(
            f"Excel would not open {output}. Give a name that ends in {kind}, to match the workbook's type."
        )
    if output.exists() and not output.samefile(book) and not _only_differs_in_library(output, result):
        raise InputError(
            f"{output} already exists, and was left as it is. Choose another name, or delete it."
        )
    write_whole(output, result)
    done = "replaced the XG. functions by those" if replaced else "added the XG. functions"
    return (
        f"Wrote {output}: {done} of xlgirder {__version__}, {len(present())} in all. They need Excel 365 or 2024.\n"
        "Try =XG.CARDIFF_VULT(1500, 1000, 6, 300, 20, 355, 355), which is 745.7."
    )


def _only_differs_in_library(output: Path, result: bytes) -> bool:
    """Return whether the existing file `output` equals the new workbook `result`, apart from its XG. functions.

    If so, it holds none of the user's later work, and is safe to overwrite.
    """
    try:
        return embedded(read_whole(output))[0] == result
    except InputError:
        return False

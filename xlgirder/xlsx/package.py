"""The files within a workbook's zip: which of them holds each sheet, and what the defined names refer to."""

import posixpath
import re
import struct
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple
from urllib.parse import unquote
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from xlgirder.errors import InputError
from xlgirder.xlsx.archive import DAMAGE, Member, damaged, member, open_archive, pack
from xlgirder.xlsx.cells import Address, cell_name, parse_reference

CONTENT_TYPES = "[Content_Types].xml"
_EMPTY_ROOT = re.compile(r"<([\w:]+)([^<>]*)/>\s*$")


def appended(xml: str, tag: str, attributes: str, content: str = "") -> str:
    """Return the XML with one more element at the end of its root, under the root's own namespace prefix."""
    last = xml.rfind("<")
    xml = xml[:last] + _EMPTY_ROOT.sub(r"<\1\2></\1>", xml[last:])
    end = xml.rindex("</")
    name = "".join(xml[end + 2 :].rpartition(":")[:2]) + tag
    return f"{xml[:end]}<{name} {attributes}" + (f">{content}</{name}>" if content else "/>") + xml[end:]


def _parsed(part: str, data: bytes) -> Element:
    try:
        return ElementTree.fromstring(data)
    except ElementTree.ParseError as error:
        raise damaged(f"{part}: {error}") from error


@lru_cache(maxsize=16)
def _links(part: str, data: bytes, source: str) -> list[tuple[str, str, str]]:
    """Return the id, kind and target file of each link in a workbook's .rels file, whose bytes are `data`.

    `source` is the file that the links start from. The result is cached, since every copy of a template has the same.
    """
    found = []
    for link in _parsed(part, data):
        target = posixpath.join(posixpath.dirname(source), unquote(link.get("Target", "")))
        kind = link.get("Type", "").rpartition("/")[2]
        found.append((link.get("Id", ""), kind, posixpath.normpath(target).lstrip("/").lower()))
    return found


class Sheet(NamedTuple):
    """A worksheet's name, the path of its XML file within the workbook's zip, and whether it is hidden."""

    name: str
    part: str
    hidden: bool


class Name(NamedTuple):
    """A defined name. `sheet` is None where it belongs to the whole workbook."""

    name: str
    sheet: str | None
    refers_to: str


class Package:
    """An .xlsx or .xlsm workbook, opened from its bytes. A "part" is one file within the workbook's zip."""

    def __init__(self, data: bytes) -> None:
        self._data, self.archive = data, open_archive(data)
        self.parts = list(dict.fromkeys(name for name in self.archive.namelist() if not name.endswith("/")))
        self._spelling = {name.lower().replace("\\", "/"): name for name in self.parts}
        self._types_part = self._spelling.get(CONTENT_TYPES.lower(), CONTENT_TYPES)
        self.workbook_part = self.related("officeDocument", "") or ""
        if not self.workbook_part.endswith(".xml"):
            raise InputError("The file is not an .xlsx or .xlsm workbook. Save it from Excel as one.")
        self.workbook = self.tree(self.workbook_part)
        targets = {key: part for key, kind, part in self.links(self.workbook_part) if kind == "worksheet"}
        self.sheets = [
            Sheet(sheet.get("name", ""), targets[value], sheet.get("state", "visible") != "visible")
            for sheet in self.workbook.iterfind("{*}sheets/{*}sheet")
            for key, value in sheet.items()
            if key.endswith("}id") and value in targets
        ]
        self._by_name = {sheet.name.casefold(): sheet for sheet in self.sheets}
        if not self.sheets:
            raise InputError("The file has no worksheets. Give an Excel workbook.")

    def read(self, part: str) -> bytes:
        """Return the bytes of the file `part` in the workbook's zip. Raises InputError if it cannot be read."""
        try:
            return self.archive.read(part)
        except (*DAMAGE, KeyError, ValueError) as error:
            raise damaged(error) from error

    def text(self, part: str) -> str:
        """Return an XML file within the workbook's zip as text, with a UTF-16 declaration changed to UTF-8."""
        data = self.read(part)
        try:
            if data[:2] in (b"\xff\xfe", b"\xfe\xff"):
                return re.sub("(?i)utf-16", "UTF-8", data.decode("utf-16"), count=1)
            return data.decode()
        except UnicodeError as error:
            raise damaged(f"{part}: {error}") from error

    def tree(self, part: str) -> Element:
        """Parse an XML file within the workbook's zip, and return its root element."""
        return _parsed(part, self.read(part))

    def links_part(self, source: str) -> str | None:
        """Return the name of the .rels file that lists the links from the file `source` in the zip, or None."""
        folder, name = posixpath.split(source)
        return self._spelling.get(posixpath.join(folder, "_rels", f"{name}.rels").lower())

    def links(self, source: str) -> Iterator[tuple[str, str, str]]:
        """Yield the id, kind (such as "drawing") and target file of each link from the file `source` in the zip."""
        links = self.links_part(source)
        if links:
            for key, kind, target in _links(links, self.read(links), source):
                if part := self._spelling.get(target):
                    yield key, kind, part

    def related(self, kind: str, source: str | None = None) -> str | None:
        """Return the name of the first file of a kind, such as "styles", that the file `source` links to, or None.

        Both are files within the workbook's zip. By default `source` is the main one, usually xl/workbook.xml.
        """
        links = self.links(self.workbook_part if source is None else source)
        return next((part for _, found, part in links if found == kind), None)

    def content_types(self) -> dict[str, str]:
        """Return a dict from the name of each file in the workbook's zip to its content type, or else to ""."""
        entries = self.tree(self._types_part)
        stated = {
            unquote(entry.get("PartName") or f"*.{entry.get('Extension')}").lstrip("/").lower(): kind
            for entry in entries
            if (kind := entry.get("ContentType"))
        }
        return {
            part: stated.get(name) or stated.get(f"*.{name.rpartition('.')[2]}", "")
            for name, part in self._spelling.items()
        }

    def parts_of_type(self, ending: str) -> list[str]:
        """Return the names of the files in the workbook's zip whose content type ends with `ending`."""
        return [part for part, kind in self.content_types().items() if kind.lower().endswith(ending.lower())]

    def _member(self, part: str) -> Member:
        """Return a file of the workbook's zip as a zip entry, still compressed, which saves compressing it again."""
        info, name = self.archive.getinfo(part), part.encode()
        start = info.header_offset + 30 + sum(struct.unpack_from("<2H", self._data, info.header_offset + 26))
        sizes = (info.CRC, info.compress_size, info.file_size, len(name), 0)
        flags, first_of_1980 = 0 if part.isascii() else 0x800, 33
        header = struct.pack("<5H3I2H", 20, flags, info.compress_type, 0, first_of_1980, *sizes)
        return Member(name, header, self._data[start : start + info.compress_size])

    def declaring(self, part: str, content_type: str, relationship: str, source: str) -> dict[str, str]:
        """Return the XML changes that register a new file, `part`, in the workbook's zip, as a dict for `patched`.

        They add its content type, and a link to it from the file `source`, or from the zip's root if `source` is "".
        They do not add the file itself.
        """
        links, types = self.links_part(source) or "", self.text(self._types_part)
        name = posixpath.splitext(posixpath.basename(part))[0]
        target = posixpath.relpath(f"/{part}", f"/{posixpath.dirname(source)}")
        link = f'Id="rId_{name}" Type="{relationship}" Target="{target}"'
        changes = {links: appended(self.text(links), "Relationship", link)}
        if f"/{part}" not in types:
            changes[self._types_part] = appended(
                types, "Override", f'PartName="/{part}" ContentType="{content_type}"'
            )
        return changes

    def patched(self, changes: Mapping[str, str]) -> bytes:
        """Return the bytes of a copy of the workbook with some XML files replaced or added.

        `changes` maps each file's name within the zip to its new text.
        """
        return pack(
            member(part, changes[part].encode()) if part in changes else self._member(part)
            for part in dict.fromkeys([*self.parts, *changes])
        )

    def sheet(self, name: str) -> Sheet:
        """Return the worksheet with this name, ignoring capitals. Raises InputError if there is none."""
        if name.casefold() in self._by_name:
            return self._by_name[name.casefold()]
        known = ", ".join(f"'{sheet.name}'" for sheet in self.sheets)
        raise InputError(f"The workbook has no sheet '{name}'. Its sheets are {known}.")

    def names(self) -> list[Name]:
        """Return every defined name."""
        tabs = self.workbook.iterfind("{*}sheets/{*}sheet")
        owners = {str(index): tab.get("name") for index, tab in enumerate(tabs)}
        return [
            Name(entry.get("name", ""), owners.get(entry.get("localSheetId", "")), entry.text or "")
            for entry in self.workbook.iterfind("{*}definedNames/{*}definedName")
        ]

    def address(self, reference: str) -> Address | None:
        """Return the sheet and first cell of a reference such as Calc!$B$7, or None if there is no such cell."""
        found = parse_reference(reference)
        sheet = self._by_name.get(found[0].casefold()) if found else None
        return (sheet.name, cell_name(found[1][:2])) if found and sheet else None


def defined_names(data: bytes) -> dict[str, Address]:
    """Return the sheet and cell of each defined name in a workbook. A name of a range gives the range's first cell.

    A name of the whole workbook takes precedence over the same name on one sheet.
    """
    package = Package(data)
    found: dict[str, Address] = {}
    for name in sorted(package.names(), key=lambda name: name.sheet is not None):
        address = package.address(name.refers_to)
        if address and not name.name.startswith("_xlnm."):
            found.setdefault(name.name, address)
    return found

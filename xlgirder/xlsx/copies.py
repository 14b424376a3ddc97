"""Building one workbook with many copies of a few worksheets, by copying their XML."""

import html
import posixpath
import re
from collections.abc import Mapping, Sequence

from xlgirder.xlsx.archive import Member, member, pack
from xlgirder.xlsx.package import Package
from xlgirder.xlsx.worksheet import attributes, element

_SHEET, _NAME, _LINK, _TYPE = map(element, ("sheet", "definedName", "Relationship", "Override"))
_TYPES = "[Content_Types].xml"
_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def _reference(model: str) -> re.Pattern[str]:
    return re.compile(f"'?{model}'?!")


class Copies:
    """Builds a workbook with many copies of a few worksheets. Call `add` for each copy, and then `finish`.

    `data` is a workbook from openpyxl whose last sheets are the `models` to copy. A model's defined names must be
    local to that sheet, and its title must occur only in references to the sheet.
    """

    def __init__(self, data: bytes, models: Sequence[str]) -> None:
        self._package = package = Package(data)
        self._models = models
        self._trees = {model: self._tree(package.sheet(model).part) for model in models}
        self._read = {part: package.read(part) for part in package.parts}
        self._types = {
            attributes(m["attributes"])["PartName"][1:]: m[0] for m in _TYPE.finditer(self._text(_TYPES))
        }
        names = [match[0] for match in _NAME.finditer(self._text(package.workbook_part))]
        self._names = {model: list(filter(_reference(model).search, names)) for model in models}
        self._members: list[Member] = []
        self._added: dict[str, list[str]] = {
            "sheets": [],
            "definedNames": [],
            "Relationships": [],
            "Types": [],
        }

    def _text(self, part: str) -> str:
        return self._read[part].decode()

    def _tree(self, part: str) -> list[str]:
        """Return the names of a file in the workbook's zip, of its .rels file, and of every file that it leads to.

        For a worksheet, those include its drawing, charts and pictures.
        """
        links = self._package.links_part(part)
        below = [found for _, _, child in self._package.links(part) for found in self._tree(child)]
        return [part, *([links] if links else []), *below]

    def add(
        self,
        model: str,
        title: str,
        filled: Mapping[str, bytes],
        pictures: Mapping[int, bytes],
        *,
        hidden: bool = False,
    ) -> None:
        """Add a copy of the sheet called `model` to the workbook, under the name `title`.

        `filled` gives the copy's XML for the sheet and its charts, by file name, as `Filler.filled` returns it.
        `pictures` gives PNGs to use in place of the model's, by index. A `hidden` copy has no print area.
        """
        number = len(self._added["sheets"]) + len(self._package.sheets) + 1
        tree = self._trees[model]
        images = [part for part in tree if "/media/" in part]
        contents = {**filled, **{images[place]: picture for place, picture in pictures.items()}}
        own = [part for part in tree if part not in images or part in contents]
        renamed = {part: re.sub(r"(?=\.\w+(\.rels)?$)", f"_{number}", part, count=1) for part in own}
        reference, quoted = _reference(model), html.escape(f"'{title}'!", quote=False)
        for part, name in renamed.items():
            data = contents.get(part, self._read[part])
            if part.endswith(".rels"):
                for old, new in renamed.items():
                    data = data.replace(f'/{old}"'.encode(), f'/{new}"'.encode())
            elif "/charts/" in part:
                data = reference.sub(lambda _: quoted, data.decode()).encode()
            self._members.append(member(name, data, level=1))
            if part in self._types:
                self._added["Types"].append(self._types[part].replace(part, name))
        index = len(self._added["sheets"]) + len(self._package.sheets) - len(self._models)
        # LibreOffice prints a hidden sheet that has a print area.
        names = "".join(name for name in self._names[model] if not (hidden and "_xlnm.Print_Area" in name))
        names = re.sub(r'localSheetId="\d+"', f'localSheetId="{index}"', names)
        self._added["definedNames"].append(reference.sub(lambda _: quoted, names))
        state = ' state="hidden"' if hidden else ""
        self._added["sheets"].append(
            f'<sheet xmlns:r="{_OFFICE}" name="{html.escape(title)}" sheetId="{number}"{state} r:id="copy{number}"/>'
        )
        self._added["Relationships"].append(
            f'<Relationship Id="copy{number}" Type="{_OFFICE}/worksheet" Target="/{renamed[tree[0]]}"/>'
        )

    def finish(self, filled: Mapping[str, bytes]) -> bytes:
        """Return the bytes of the workbook with all the copies, and without the model sheets that they were made from.

        `filled` gives new XML, by file name, for any of the workbook's other sheets.
        """
        package = self._package
        gone = {part for tree in self._trees.values() for part in tree if "/media/" not in part}
        marks = [*(f'/{part}"' for part in gone), *(f'name="{model}"' for model in self._models)]
        marks += [model + ending for model in self._models for ending in ("!", "'!")]

        def rewritten(part: str, *patterns: re.Pattern[str]) -> bytes:
            xml = self._text(part)
            for pattern in patterns:
                xml = pattern.sub(
                    lambda found: "" if any(mark in found[0] for mark in marks) else found[0], xml
                )
            for parent, children in self._added.items():
                xml = xml.replace(f"</{parent}>", f"{''.join(children)}</{parent}>")
            return xml.encode()

        folder, name = posixpath.split(package.workbook_part)
        parts = {**self._read, **filled}
        parts[package.workbook_part] = rewritten(package.workbook_part, _SHEET, _NAME)
        parts[f"{folder}/_rels/{name}.rels"] = rewritten(f"{folder}/_rels/{name}.rels", _LINK)
        parts[_TYPES] = rewritten(_TYPES, _TYPE)
        return pack(
            [*(member(part, data) for part, data in parts.items() if part not in gone), *self._members]
        )

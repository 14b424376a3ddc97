"""The record, inside each calc sheet's file, of the schedule row that the sheet was made from.

The record lets `collect` tell an edit from a value of an older schedule. It is JSON in the workbook's custom
properties, which spreadsheet programs keep when they save.
"""

import json
import re
from dataclasses import asdict, dataclass, field, replace
from itertools import count
from xml.sax.saxutils import escape

from xlgirder.batch.jobs import Job
from xlgirder.calc.entries import Entry
from xlgirder.calc.units import System
from xlgirder.schedule.columns import TITLES
from xlgirder.xlsx.cells import Address
from xlgirder.xlsx.package import Package, appended
from xlgirder.xlsx.worksheet import element

#: The root of the format's namespaces, and its word for this part: in the usual format, and in the strict one.
_USUAL = "http://schemas.openxmlformats.org/officeDocument/2006", "custom-properties"
_STRICT = "http://purl.oclc.org/ooxml/officeDocument", "customProperties"
_PART = "docProps/custom.xml"
_TYPE = "application/vnd.openxmlformats-officedocument.custom-properties+xml"
_USER_DEFINED = "{D5CDD505-2E9C-101B-9397-08002B2CF9AE}"
_NAME = "xlgirder_origin_"
#: Excel cuts a property to 255 characters.
_MOST = 250


@dataclass(frozen=True)
class Origin:
    """The schedule row that a calc sheet was made from, as recorded in the sheet's file.

    A summary's file holds an empty `Origin`, which shows that the calc sheets of its run were given records.
    """

    row: dict[str, Entry] = field(default_factory=dict)
    #: For an office's form: the units of its cells, whether it needs a mapping file, and what was put in the
    #: cells that are not a method's inputs, such as the grade.
    form_units: System | None = None
    is_mapped: bool = False
    cells: dict[str, Entry] = field(default_factory=dict)
    #: The cell of the grade, if that cell has no name and was found by its label.
    grade_cell: Address | None = None
    #: Whether another panel had the same id.
    is_repeated: bool = False
    #: For an office's form: the unit that each input was filled in.
    mapped_units: dict[str, str] = field(default_factory=dict)


def for_panel(shared: Origin, job: Job, at: int) -> Origin:
    """Return the record to store in one panel's calc sheet: a copy of `shared` with the panel's schedule row added.

    The panel is at position `at` in `job`, a batch of panels. `shared` has what is the same for every sheet.
    """
    titles = job.titles[at]
    row: dict[str, Entry] = {name: titles.get(name) for name in ("id", "case", *TITLES)}
    row |= {"method": job.method, "units": job.system}
    row |= {name: column[at] for name, column in job.entries.items()}
    row = {name: value for name, value in row.items() if value not in (None, "")}
    return replace(shared, row=row, is_repeated=bool(titles.get("is_repeated")))


def _properties(xml: str, origin: Origin, root: str) -> str:
    xml = element("property").sub(lambda found: "" if _NAME in found[0] else found[0], xml)
    numbers = count(max([1, *map(int, re.findall(r"""\spid=["'](\d+)""", xml))]) + 1)
    # Spaces at the ends of a piece may be trimmed, and _x0041_ is read as a letter.
    text = json.dumps(asdict(origin), separators=(",", ":")).replace(" ", r"\u0020").replace("_x", r"\u005fx")
    for piece, start in enumerate(range(0, len(text), _MOST)):
        value = (
            f'<vt:lpwstr xmlns:vt="{root}/docPropsVTypes">{escape(text[start : start + _MOST])}</vt:lpwstr>'
        )
        attributes = f'fmtid="{_USER_DEFINED}" pid="{next(numbers)}" name="{_NAME}{piece}"'
        xml = appended(xml, "property", attributes, value)
    return xml


def _part(package: Package) -> str | None:
    return package.related(_USUAL[1], "") or package.related(_STRICT[1], "")


def with_origin(data: bytes, origin: Origin) -> bytes:
    """Return a workbook's bytes with `origin`, the record of the schedule row that it was made from, stored inside.

    The record goes in the workbook's custom properties, in place of any earlier record.
    """
    package = Package(data)
    root, kind = _STRICT if "purl.oclc.org" in package.workbook.tag else _USUAL
    if part := _part(package):
        return package.patched({part: _properties(package.text(part), origin, root)})
    changes = package.declaring(_PART, _TYPE, f"{root}/relationships/{kind}", "")
    return package.patched(
        changes | {_PART: _properties(f'<Properties xmlns="{root}/{kind}"/>', origin, root)}
    )


def origin_of(package: Package) -> Origin | None:
    """Return the record of the row that a workbook was made from, or None if it has none or the record is damaged."""
    part = _part(package)
    held = {each.get("name"): "".join(each.itertext()).strip() for each in package.tree(part)} if part else {}
    try:
        record = json.loads("".join(held.get(f"{_NAME}{piece}", "") for piece in range(len(held))))
        row, cells, place = dict(record["row"]), dict(record["cells"]), record["grade_cell"]
        is_repeated, units = bool(record["is_repeated"]), dict(record["mapped_units"])
        return Origin(
            row,
            record["form_units"],
            bool(record["is_mapped"]),
            cells,
            tuple(place) if place else None,
            is_repeated,
            units,
        )
    except (ValueError, TypeError, KeyError):
        return None

"""Builds the Excel add-in xlgirder.xlam on any system, and reads which Python and xlgirder an add-in was built for.

Every ribbon button calls XlgButton in vba/XlgRibbon.bas, which reads the name of the job from the button's tag.
"""

import io
import json
import re
import zipfile
from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from xml.sax.saxutils import escape, quoteattr, unescape

from pyopenvba import ExcelFile  # type: ignore[import-untyped,unused-ignore]

from xlgirder.addin import vba
from xlgirder.addin.findings import identity
from xlgirder.addin.launch import Launch
from xlgirder.files import temporary_folder
from xlgirder.girder.job import CODES
from xlgirder.methods.registry import methods
from xlgirder.xlsx.archive import DAMAGE, member, pack

#: The label, Office icon and tooltip of each ribbon button, by the job that it runs.
_BUTTONS = {
    "schedule": (
        "Run a schedule",
        "MacroPlay",
        "Choose a schedule file, and make a calc sheet for each of its panels.",
    ),
    "check": ("Check a girder", "CalculateNow", "Check the girder in this workbook, and open the result."),
    "explain": (
        "Explain cell",
        "ErrorChecking",
        "Show why the selected cell gives an error, and any warnings on its result.",
    ),
    "repair": (
        "Repair links",
        "EditLinks",
        "Make a workbook from another computer use the add-in on this one.",
    ),
    "freeze": (
        "Freeze a copy",
        "PasteValues",
        "Save a copy of this workbook with values in place of the add-in's formulas.",
    ),
    "selftest": (
        "Self-test",
        "AcceptInvitation",
        "Open a workbook that compares every function with a known answer.",
    ),
}

#: Workbooks link to the add-in by this name, so it never changes.
FILE_NAME = "xlgirder.xlam"

_RIBBON = "customUI/customUI14.xml"
# This relationship goes with the namespace of 2009/07, which Excel 2010 and later read.
_RIBBON_LINK = (
    '<Relationship Id="rIdRibbon" Type="http://schemas.microsoft.com/office/2007/relationships/ui/'
    f'extensibility" Target="{_RIBBON}"/></Relationships>'
)
_PROPERTIES = "docProps/core.xml"


def _button(job: str) -> str:
    """Return the XML of one ribbon button. `job` names its action, such as "schedule" or "explain"."""
    label, image, tip = _BUTTONS[job]
    return (
        f'<button id="xlg_{job}" tag="{job}" label="{label}" size="large" imageMso="{image}" '
        f'supertip={quoteattr(tip)} onAction="XlgButton"/>'
    )


def _menu(job: str, label: str, image: str, choices: Mapping[str, str]) -> str:
    """Return the XML of a ribbon menu for the action `job`, with a button for each choice, such as a design method.

    `choices` maps the name that is passed to the action to the button's label.
    """
    buttons = "".join(
        f'<button id="xlg_{job}{index}" tag={quoteattr(f"{job}:{name}")} '
        f'label={quoteattr(title.replace("&", "&&"))} onAction="XlgButton"/>'
        for index, (name, title) in enumerate(choices.items())
    )
    return f'<menu id="xlg_{job}" label="{label}" size="large" imageMso="{image}">{buttons}</menu>'


def ribbon() -> bytes:
    """Return the XML that defines the add-in's ribbon tab."""
    titles = {name: method.title for name, method in methods().items()}
    girders = {code: f"{titles[code]}, in SI units" for code in CODES}
    girders |= {f"{code} US": f"{titles[code]}, in US units" for code in CODES}
    groups = {
        "Panels": _menu("sheet", "New calc sheet", "FileNew", titles) + _button("schedule"),
        "Girder": _menu("girder", "New girder", "TableInsert", girders) + _button("check"),
        "Workbook": _button("explain") + _button("repair") + _button("freeze"),
        "Add-in": _button("selftest"),
    }
    body = "".join(
        f'<group id="xlg_group{index}" label="{label}">{controls}</group>'
        for index, (label, controls) in enumerate(groups.items())
    )
    return (
        '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
        '<customUI xmlns="http://schemas.microsoft.com/office/2009/07/customui"><ribbon><tabs>'
        f'<tab id="xlg_tab" label="xlgirder">{body}</tab></tabs></ribbon></customUI>'
    ).encode()


def _properties(launch: Launch) -> bytes:
    record = json.dumps({"launch": asdict(launch), **identity()})
    return (
        '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n<cp:coreProperties xmlns:cp="http://schemas.'
        'openxmlformats.org/package/2006/metadata/core-properties" xmlns:dc="http://purl.org/dc/elements/1.1/">'
        f"<dc:title>xlgirder</dc:title><dc:description>{escape(record)}</dc:description></cp:coreProperties>"
    ).encode()


def build(launch: Launch) -> bytes:
    """Return the bytes of the Excel add-in xlgirder.xlam, which starts Python as `launch` says.

    The same launch settings and the same xlgirder always give the same bytes.
    """
    with temporary_folder() as folder:
        path = Path(folder, FILE_NAME)
        with ExcelFile.create_new(path) as book:
            project = book.vba_project()
            project.delete_module("Module1")
            for name, text in vba.modules(launch).items():
                source = text.replace("\n", "\r\n")
                if name in book.module_names():
                    book.set_module(name, source)
                else:
                    project.add_module(name, source)
            book.save()
        with zipfile.ZipFile(path) as archive:
            parts = {name: archive.read(name) for name in archive.namelist()}
    parts["_rels/.rels"] = parts["_rels/.rels"].replace(b"</Relationships>", _RIBBON_LINK.encode())
    parts[_RIBBON] = ribbon()
    parts[_PROPERTIES] = _properties(launch)
    return pack(member(name, data) for name, data in parts.items())


def built_for(data: bytes) -> tuple[Launch, dict[str, str]] | None:
    """Return how an add-in starts Python, and the xlgirder that it was built for, from the bytes of its file.

    The second item is a dict of the version and a hash of the functions. Return None if the file is damaged, or was
    not built by xlgirder.
    """
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if archive.testzip():
                return None
            properties = archive.read(_PROPERTIES).decode()
        record = json.loads(unescape(re.findall(r"<dc:description>(.*)</dc:description>", properties)[0]))
        return Launch(**record.pop("launch")), record
    except (*DAMAGE, ValueError, LookupError, TypeError, AttributeError):
        return None

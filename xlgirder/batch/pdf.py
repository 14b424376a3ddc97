"""Printing many workbooks into one PDF, with LibreOffice or Excel."""

import html
import io
import subprocess
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from pypdf import PdfReader, PdfWriter
from pypdf.generic import Destination

from xlgirder.batch.contents import Entry, contents, stamp
from xlgirder.batch.excel_pdf import has_excel
from xlgirder.errors import InputError
from xlgirder.files import temporary_folder
from xlgirder.sheets.style import PAGE_COUNT
from xlgirder.soffice import find_soffice
from xlgirder.tables.table import text_of
from xlgirder.xlsx.package import Package
from xlgirder.xlsx.reader import Reader

#: Files for each start of the printing program: enough to repay the start, few enough for a command line.
_AT_A_TIME = 40
_SECONDS_EACH = 60
#: The width of Letter paper, in points.
_LETTER = 612

#: A title, a file name and a workbook.
Book = tuple[str, str, bytes]


class Printer(NamedTuple):
    """The program that prints PDFs: LibreOffice at the path `soffice`, or Excel if `soffice` is None."""

    soffice: str | None

    @property
    def name(self) -> str:
        return "LibreOffice" if self.soffice else "Excel"

    def _command(self, folder: Path) -> list[str]:
        if not self.soffice:
            return [sys.executable, "-m", "xlgirder.batch.excel_pdf"]
        # A private profile, so that this works beside an open LibreOffice and runs no macro.
        profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
        return [self.soffice, profile, "--headless", "--convert-to", "pdf", "--outdir", str(folder)]

    def convert(self, folder: Path, files: list[Path]) -> None:
        """Run LibreOffice or Excel to write a PDF beside each of the workbooks `files`, in the temporary `folder`.

        Raises InputError if it takes too long. The caller must check that each PDF exists.
        """
        command, seconds = [*self._command(folder), *map(str, files)], _SECONDS_EACH * (len(files) + 2)
        try:
            # Python imports from the current folder, so Excel's process is not started in the user's.
            subprocess.run(
                command,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                check=False,
                timeout=seconds,
                cwd=None if self.soffice else folder,
            )
        except subprocess.TimeoutExpired:
            raise InputError(
                f"{self.name} made no PDF in {seconds} s. The workbooks are written. "
                "Run again, or open each workbook and print it."
            ) from None


def find_printer() -> Printer:
    """Return LibreOffice if it is installed, or else Excel for Windows. Raises InputError if there is neither."""
    soffice = find_soffice()
    if not soffice and not has_excel():
        raise InputError(
            "--pdf needs LibreOffice or Excel for Windows, and neither was found. Install LibreOffice from "
            "libreoffice.org, or put its program soffice on the PATH. Or leave out --pdf, open each workbook, "
            "and print it."
        )
    return Printer(soffice)


def _unnumbered(data: bytes) -> bytes:
    """Return a workbook with the page count taken out of our footer, since the PDF gets page numbers of its own."""
    package, count = Package(data), html.escape(PAGE_COUNT)
    texts = {sheet.part: package.text(sheet.part) for sheet in package.sheets}
    return package.patched({part: xml.replace(count, " ") for part, xml in texts.items() if count in xml})


def _titles(data: bytes) -> dict[str, str]:
    """Return the project, job and revision in a workbook's title block."""
    package = Package(data)
    reader, names = Reader(package), {name.name: name.refers_to for name in reversed(package.names())}
    cells = {
        field: package.address(names.get(f"title_{field}", "")) for field in ("project", "job", "revision")
    }
    found = {field: reader.cell(address) for field, address in cells.items() if address}
    return {field: text_of(value) for field, value in found.items() if isinstance(value, str | float)}


def _printed(program: Printer, folder: Path, books: Sequence[Book]) -> Iterator[PdfReader]:
    files = [folder / name for _, name, _ in books]
    for file, (_, _, data) in zip(files, books, strict=True):
        file.write_bytes(_unnumbered(data))
    program.convert(folder, files)
    for file, (title, _, _) in zip(files, books, strict=True):
        if not file.with_suffix(".pdf").exists():
            raise InputError(
                f"{program.name} could not print {title}, so there is no PDF. The workbooks are "
                f"written. Check that {program.name} opens that workbook, and that the temporary folder has room."
            )
        yield PdfReader(file.with_suffix(".pdf"))
        file.with_suffix(".pdf").unlink()


def _sheets(printed: PdfReader) -> list[Entry]:
    """Return the name and the first page of each sheet of a printed workbook, from the PDF's bookmarks."""
    marks = [mark for mark in printed.outline if isinstance(mark, Destination)]
    return [Entry(str(mark.title), printed.get_destination_page_number(mark) or 0) for mark in marks]


def print_package(
    books: Iterable[Book], advance: Callable[[int], object], with_contents: bool = True
) -> bytes:
    """Return one PDF of several workbooks, with a contents page, bookmarks and continuous page numbers.

    The contents and the bookmarks list the workbooks, or the sheets if there is only one workbook. `advance` moves
    the progress bar.
    """
    program, package, waiting = find_printer(), PdfWriter(), iter(books)
    entries: list[Entry] = []
    titles: dict[str, str] = {}
    with temporary_folder() as scratch:
        while chunk := list(islice(waiting, _AT_A_TIME)):
            for (title, _, data), printed in zip(chunk, _printed(program, scratch, chunk), strict=True):
                titles = titles or _titles(data)
                alone = len(chunk) == 1 and not entries
                sheets = _sheets(printed) if alone else []
                entries += sheets or [Entry(title, len(package.pages))]
                package.append(printed, import_outline=False)
            advance(len(chunk))
        before = 0
        if with_contents:
            is_letter = round(min(package.pages[-1].mediabox.upper_right)) == _LETTER
            listed = contents(entries, len(package.pages), titles, "US" if is_letter else "SI")
            (printed,) = _printed(program, scratch, [("the contents", "Contents.xlsx", listed)])
            package.merge(0, printed, import_outline=False)
            before = len(printed.pages)
    for entry in entries:
        package.add_outline_item(title=entry.title, page_number=entry.page + before)
    for number, page in enumerate(package.pages, 1):
        stamp(page, f"Page {number} of {len(package.pages)}")
    package.compress_identical_objects()
    package.write(out := io.BytesIO())
    return out.getvalue()

"""Printing workbooks to PDF with Excel for Windows.

`python -m xlgirder.batch.excel_pdf BOOK...` writes a PDF beside each workbook. It is a process of its own, so
that it can be stopped if Excel waits at a dialog. It has been run only against a stand-in for Excel.
"""

import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any

from pypdf import PdfWriter

#: Excel's constants xlTypePDF, xlSheetVisible and msoAutomationSecurityForceDisable.
_PDF, _VISIBLE, _NO_MACROS = 0, -1, 3


def has_excel() -> bool:
    """Return whether this is Windows, with an Excel that other programs can start."""
    with suppress(ImportError, OSError):
        registry = import_module("winreg")
        return bool(registry.QueryValue(registry.HKEY_CLASSES_ROOT, r"Excel.Application\CLSID"))
    return False


def _add_bookmarks(book: Any, pdf: Path) -> None:
    """Add a bookmark to the PDF at the start of each sheet, as LibreOffice does.

    No bookmark is added if Excel's page counts do not add up to the PDF's length.
    """
    counts = {sheet.Name: sheet.PageSetup.Pages.Count for sheet in book.Sheets if sheet.Visible == _VISIBLE}
    writer = PdfWriter(clone_from=pdf)
    if sum(counts.values()) != len(writer.pages):
        return
    start = 0
    for name, count in counts.items():
        if count:
            writer.add_outline_item(title=name, page_number=start)
        start += count
    writer.write(pdf)


def print_books(paths: Sequence[Path]) -> None:
    """Write a PDF beside each workbook, using a new, hidden Excel that runs no macros.

    The user's open workbooks are not disturbed.
    """
    client, com_error = import_module("win32com.client"), import_module("pywintypes").com_error
    excel = client.DispatchEx("Excel.Application")
    try:
        excel.DisplayAlerts, excel.AutomationSecurity = False, _NO_MACROS
        for path in paths:
            update_links, read_only = 0, True
            book = excel.Workbooks.Open(str(path), update_links, read_only)
            try:
                excel.Calculate()
                book.ExportAsFixedFormat(_PDF, str(path.with_suffix(".pdf")))
                with suppress(com_error):  # Excel cannot count pages on a computer that has no printer.
                    _add_bookmarks(book, path.with_suffix(".pdf"))
            finally:
                book.Close(False)
    finally:
        excel.Quit()


if __name__ == "__main__":
    print_books([Path(name) for name in sys.argv[1:]])

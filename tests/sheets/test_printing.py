"""The printed pages, from LibreOffice."""

import re
import subprocess
from io import BytesIO

import pytest
from openpyxl import load_workbook
from pypdf import PdfReader

from xlgirder.batch.pdf import print_package
from xlgirder.methods.registry import find, methods
from xlgirder.sheets.calc_sheet.template import sample, single_sheet
from xlgirder.sheets.comparison import sample_workbook

MOST_PAGES = {"cardiff": 3, "hoglund": 3, "en1993": 4, "aisc": 4, "aashto": 4}
TITLES = {"project": "Mill Road", "element": "G1-P2", "revision": "Rev-B"}


def sheet(name, system="SI"):
    return single_sheet(find(name), sample(find(name), system), system, TITLES)


def printed(soffice, folder, books):
    for name, data in books.items():
        (folder / f"{name}.xlsx").write_bytes(data)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    convert = [soffice, profile, "--headless", "--convert-to", "pdf", *(f"{name}.xlsx" for name in books)]
    subprocess.run(convert, cwd=folder, check=True, capture_output=True)
    return {name: PdfReader(folder / f"{name}.pdf").pages for name in books}


@pytest.mark.slow
def test_a_default_panel_prints_on_few_pages_that_each_say_what_they_are(soffice, tmp_path):
    books = {name: sheet(name) for name in MOST_PAGES} | {"US": sheet("cardiff", "US")}
    found = printed(soffice, tmp_path, books)
    texts = {name: [page.extract_text() for page in pages] for name, pages in found.items()}
    for name, pages in texts.items():
        assert len(pages) == len(load_workbook(BytesIO(books[name])).active.row_breaks.brk) + 1
        assert len(pages) <= MOST_PAGES.get(name, 3)
        assert float(found[name][0].mediabox.width) == pytest.approx(612 if name == "US" else 595, abs=1)
        assert all(title in page for page in pages for title in TITLES.values())
        assert all(
            words in pages[0] for words in ("PASS", "Resistance or limit", "Not checked:", "Web depth")
        )
        assert not re.search(r"###|#N/A|Not used|is hidden|\d{8}| --\w", "".join(pages)), name
    assert "3.622×10⁹" in "".join(texts["cardiff"]).replace(" ", "")
    assert "-1.000" in "".join(texts["en1993"])


@pytest.mark.parametrize("method", methods().values(), ids=methods())
def test_every_step_cites_a_source_and_no_text_names_a_flag(method):
    labels = [step.data for step in method.trace.steps.values() if step.data.listed]
    assert [label.symbol for label in labels if not label.source] == []
    solvers = [step.args[0].args[0].data for step in method.trace.steps.values() if step.args[0].op == "item"]
    texts = [
        *method.assumptions,
        *(note.message for note in method.trace.notes),
        *(one.how for one in solvers),
    ]
    assert [text for text in texts if re.search(r"--\w", text)] == []


@pytest.mark.slow
def test_the_comparison_prints_one_page(soffice, tmp_path):
    pages = printed(soffice, tmp_path, {"compare": sample_workbook(material="aluminium")})["compare"]
    assert len(pages) == 1 and "compared" in pages[0].extract_text()


@pytest.mark.slow
def test_a_package_has_its_contents_and_one_run_of_page_numbers(soffice):
    books = [("Träger 1", "a.xlsx", sheet("cardiff")), ("=G2", "b.xlsx", sheet("basler"))]
    package = PdfReader(BytesIO(print_package(books, lambda _: None)), strict=True)
    pages = [" ".join(page.extract_text().split()) for page in package.pages]
    for number, page in enumerate(pages, 1):
        assert re.findall(r"Page \d+ of \d+", page) == [f"Page {number} of {len(pages)}"]
    starts = [package.get_destination_page_number(mark) for mark in package.outline]
    assert "Cardiff tension" in pages[starts[0]] and "Basler's tension" in pages[starts[1]]
    assert f"Träger 1 2 to {starts[1]} =G2 {starts[1] + 1} to {len(pages)}" in pages[0]
    assert "Mill Road" in pages[0] and "Rev-B" in pages[0]

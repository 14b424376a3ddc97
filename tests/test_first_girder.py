"""docs/first-girder.md works as written.

Run this module to renew its pictures and that of docs/schedules.md, with LibreOffice and poppler.
"""

import ast
import csv
import os
import re
import shlex
import shutil
import subprocess
import tempfile
from pathlib import Path

import openpyxl
import pytest
from PIL import Image, ImageOps

from tests.support.office import xlgirder
from xlgirder import udfs
from xlgirder.xlsx import defined_names

ROOT = Path(__file__).parents[1]
PAGE = (ROOT / "docs" / "first-girder.md").read_text("utf-8")
SCHEDULES = (ROOT / "docs" / "schedules.md").read_text("utf-8")
PICTURES = {"sheet": "P3.xlsx", "summary": "first-span/summary.xlsx", "package": "G1.xlsx"}


def run_commands(folder):
    shutil.copytree(ROOT / "workbooks", folder / "workbooks")
    before = Path.cwd()
    os.chdir(folder)
    try:
        lines = re.findall(r"^```sh\nxlgirder (.+)$", PAGE + SCHEDULES, re.M)
        return [xlgirder(*shlex.split(line)) for line in lines]
    finally:
        os.chdir(before)


def stored(path, name):
    sheet, cell = defined_names(path.read_bytes())[name]
    return openpyxl.load_workbook(path, data_only=True)[sheet][cell].value


def block():
    rows = re.findall(r"^\| \d+ \|(.+)\|$", PAGE, re.M)
    return [[cell.strip(" *") for cell in row.split("|")] for row in rows]


def test_the_page_shows_the_example_file():
    with (ROOT / "workbooks" / "example-first-girder.csv").open(encoding="utf-8", newline="") as file:
        assert block() == [row + [""] * (6 - len(row)) for row in csv.reader(file)]


def test_each_formula_gives_what_the_page_says():
    rows = re.findall(r"^\| `=(\w+)\((.*)\)` \| ([\d.]+) \|", PAGE, re.M)
    assert len(rows) == 3
    for name, arguments, shown in rows:
        values = [block()] if arguments == f"A1:F{len(block())}" else ast.literal_eval(arguments)
        assert f"{getattr(udfs, name)(*values):.{len(shown.partition('.')[2])}f}" == shown


def test_the_bare_web_fails_in_shear():
    checks = udfs.MEMBER_CHECKS([row for row in block() if row[0] != "propose"])
    assert any(row[0] == "shear" and "FAIL" in row for row in checks)


@pytest.mark.slow
def test_the_commands_run_and_tell_one_story(tmp_path, soffice):
    girder, sheet, schedule = run_commands(tmp_path)
    assert (girder.code, sheet.code, schedule.code) == (0, 0, 0)
    assert "6 panels: 6 PASS" in schedule.out and girder.out.splitlines()[-1].startswith("PASS")
    V, M, _, used = map(float, re.search(r"^P3 +6 +18" + r" +([\d.]+)" * 4, girder.out, re.M).groups())
    assert f"a shear of {V:.0f} kN and a moment of {M:.0f} kNm" in PAGE
    assert stored(tmp_path / "P3.xlsx", "out_utilisation") == pytest.approx(used, abs=0.002)
    assert (tmp_path / "G1.pdf").read_bytes().startswith(b"%PDF")
    assert all((ROOT / "docs" / path).is_file() for path in re.findall(r"\]\((images/.+?)\)", PAGE))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        run_commands(folder)
        for picture, book in PICTURES.items():
            profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
            subprocess.run(["soffice", profile, "--convert-to", "pdf", book], cwd=folder, check=True)
            pdf = Path(book).with_suffix(".pdf").name
            subprocess.run(
                ["pdftoppm", "-r", "90", "-png", "-singlefile", pdf, "page"], cwd=folder, check=True
            )
            page = Image.open(folder / "page.png").convert("RGB")
            page = page.crop((0, 0, page.width, int(0.93 * page.height)))  # Without the footer.
            page = ImageOps.expand(page.crop(ImageOps.invert(page).getbbox()), 12, "white")
            page.quantize(256, Image.Quantize.FASTOCTREE).save(
                ROOT / "docs" / "images" / f"first-girder-{picture}.png", optimize=True
            )

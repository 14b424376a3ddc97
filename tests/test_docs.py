"""The manual's links lead somewhere, and its examples give what it says."""

import ast
import re
import shlex
import shutil
from pathlib import Path

import pytest

from tests.support.office import xlgirder
from xlgirder import udfs

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
#: The reference is generated, and other tests run its examples.
WRITTEN = [page for page in PAGES if page.name != "functions.md"]
FORMULA = re.compile(r"`=([A-Z0-9_]+)\(([^`]*)\)`\s+gives\s+(-?[\d,]*\.?\d+)")


def anchors(page):
    headings = re.findall(r"^#+ (.+)$", page.read_text("utf-8"), re.M)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_no_link_is_broken(page):
    broken = []
    for name, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", page.read_text("utf-8")):
        target = page.parent / name if name else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(f"{name}#{anchor}")
    assert broken == []


def formulas():
    """Each formula that the manual says gives a number. One that reads a range has a test of its own."""
    for page in WRITTEN:
        for name, arguments, shown in FORMULA.findall(page.read_text("utf-8")):
            if not re.search(r"^block|\b[A-Z]\d+:[A-Z]\d+", arguments):
                yield pytest.param(name, arguments, shown, id=f"{page.stem}-{name}")


@pytest.mark.parametrize(("name", "arguments", "shown"), list(formulas()))
def test_a_formula_gives_what_the_manual_says(name, arguments, shown):
    # Excel's array constant {1,2} is a range of one row.
    arguments = arguments.replace("{", "[[").replace("}", "]]")
    values = ast.literal_eval("[" + re.sub(r",(?=\s*,)", ", None", arguments) + "]")
    places = len(shown.partition(".")[2])
    assert f"{getattr(udfs, name)(*values):.{places}f}" == shown.replace(",", "")


def commands(page):
    """The arguments of each xlgirder command in a page's shell examples, but for those that install the add-in."""
    blocks = re.findall(r"^```sh\n(.+?)^```", page.read_text("utf-8"), re.M | re.S)
    lines = re.findall(r"^xlgirder (?!addin)(.+)$", "".join(blocks), re.M)
    return [shlex.split(line, comments=True) for line in lines]


@pytest.mark.slow
@pytest.mark.parametrize("page", [page for page in WRITTEN if commands(page)], ids=lambda page: page.name)
def test_the_commands_of_a_page_run_in_order(page, tmp_path, monkeypatch, soffice):
    shutil.copytree(ROOT / "workbooks", tmp_path / "workbooks")
    monkeypatch.chdir(tmp_path)
    printed = ""
    for arguments in commands(page):
        done = xlgirder(*arguments)
        assert done.code in (0, 1), (arguments, done.err)
        printed += done.out
    for verdict in re.findall(r"^(?:PASS|FAIL) by .+?\. [^.]+\.\d+", page.read_text("utf-8"), re.M):
        assert verdict in printed

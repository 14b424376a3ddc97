import io
import re
import zipfile

import openpyxl
import pytest

from xlgirder.addin import repository_files, selftest
from xlgirder.addin.examples import constant
from xlgirder.cli import main
from xlgirder.udfs.registry import by_task, functions


@pytest.fixture(scope="module")
def files():
    return repository_files.files()


def test_the_files_hold_no_time_of_writing(files):
    assert repository_files.files() == files
    with zipfile.ZipFile(io.BytesIO(files["workbooks/functions.xlsx"])) as archive:
        assert {info.date_time[0] for info in archive.infolist()} == {1980}
        assert b">2000-01-01T" in archive.read("docProps/core.xml")


def test_the_reference_has_every_function_argument_and_option(files):
    shared, *entries = files["docs/functions.md"].decode().split("\n### ")
    shared += entries[-1].partition("\n## Shared options")[2]
    by_name = {entry.partition("\n")[0]: entry for entry in entries}
    for function in functions().values():
        names = [argument.name for argument in function.arguments] + [name for name, _ in function.options]
        names = [name for name in names if name != "options"]
        assert all(f"- `{name}`: " in by_name[function.name] or f"| `{name}` |" in shared for name in names)


def test_each_entry_of_the_reference_names_its_options_or_links_to_their_group(files):
    page = files["docs/functions.md"].decode()
    sections = {
        heading.lower().replace(" ", "-"): text
        for heading, text in re.findall(r"(?ms)^#+ (.+?)\n(.*?)(?=^#|\Z)", page)
    }
    for function in functions().values():
        lines = " ".join(
            re.findall(r"(?m)^Options(?: for [^:]+)?: (?:`|\[).*", sections[function.name.lower()])
        )
        named = re.findall(r"`(\w+)`", lines)
        for group in re.findall(r"\(#(.+?)\)", lines):
            named += re.findall(r"(?m)^\| `(\w+)` \|", sections[group])
        assert sorted(named) == sorted(dict(function.options).keys() - {"units"}), function.name
        assert f"[{function.name}]" in sections["sources"]
    assert "Options for aisc, aashto: `FEXX`." in sections["web_weld"]


def test_unopened_the_self_test_shows_no_result_and_no_pass(files):
    sheet = openpyxl.load_workbook(io.BytesIO(files["workbooks/functions.xlsx"]), data_only=True).active
    assert sheet["A2"].value == selftest.NOT_RUN
    assert {cell.value for column in "DG" for cell in sheet[column][6:]} == {None}


def test_the_self_test_is_grouped_by_task_and_its_calls_can_spill(files):
    data = files["workbooks/functions.xlsx"]
    sheet = openpyxl.load_workbook(io.BytesIO(data)).active
    expected = [
        text for task, group in by_task().items() if group for text in (task, *(f.name for f in group))
    ]
    assert [cell.value for cell in sheet["A"][6:]][: len(expected)] == expected
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        calls = re.findall(
            r'<c r="D\d+"([^>]*)><f([^>]*)>', archive.read("xl/worksheets/sheet1.xml").decode()
        )
        assert b'fDynamic="1"' in archive.read("xl/metadata.xml")
    assert len(calls) > len(functions())
    assert all('cm="1"' in cell and 't="array"' in formula for cell, formula in calls)


def test_constants_are_written_as_a_formula_has_them():
    cells = [2e-7, 1500, 'a "b"', None, True, (1, 2), (("nu", 0.3),)]
    assert list(map(constant, cells)) == ["2E-07", "1500", '"a ""b"""', '""', "TRUE", "{1;2}", '{"nu",0.3}']


def test_the_lines_for_xlwings_lite_bring_in_every_function(capsys):
    assert main(["addin", "lite"]) == 0
    names = {}
    exec(capsys.readouterr().out, names)
    assert set(names) - {"__builtins__"} == set(functions())
    assert names["CARDIFF_VULT"](1500, 1000, 6, 300, 20, 355, 355) == pytest.approx(745.7, abs=0.05)

"""How the LAMBDAs read cells, ranges and options, and where they differ from the add-in on purpose."""

import pytest

from tests.addin.lambdas.ironcalc_host import OMITTED, Typed, agree, host
from tests.support.panels import WORKED
from xlgirder.addin.lambdas.calculations import MOST_PANELS
from xlgirder.udfs import CellError

VALUE, NA = CellError("#VALUE!"), CellError("#N/A")
REST = WORKED[1:]


def test_numbers_as_text_are_read_as_the_add_in_reads_them():
    good = [
        "1500",
        " 1500 ",
        "1500\xa0",
        "+1500",
        "1500.",
        "1500,5",
        "1,5e3",
        "1.5E+3",
        "15000e-1",
        ".15e4",
        "1500,000",
    ]
    bad = [
        "1,500",
        "1 500",
        "1.500,0",
        "1500 mm",
        "15%",
        "1-2",
        "1/2",
        "12:30",
        "e3",
        "1e",
        "-",
        "−1500",
        "$1500",
    ]
    bad += [True, "", "  ", "!6", "~blank", "nu=0.3", "1e999", "1e+-3", "15+00", "*", CellError("#REF!")]
    assert agree([("CARDIFF_VULT", a, *REST) for a in good]) == len(good)
    assert agree([("CARDIFF_VULT", a, *REST) for a in bad if a != "!6"]) == 0
    assert isinstance(host()("CARDIFF_VULT", "!6", *REST), CellError)


GOOD_OPTIONS = [
    "theta=design",
    " THETA = Design ;; nu=0,34; ",
    "nu=0,34, theta=30,h sub=500",
    "theta=25\nBF-T=400",
    [["theta", "design"], ["nu", 0.34], ["ef", None], [None, None]],
    [["theta=design", None], ["nu", "0,34"]],
    ["theta=design", None, "nu=0.34"],
    [["theta", 30.123456789012345]],
    "",
]
BAD_OPTIONS = [
    "theta",
    "theta=",
    "=design",
    "thta=design",
    "theta=best",
    "theta=design; Theta=max",
    "theta=design,",
    "nu=1,500",
    "a=1500",
    "nu|theta=1",
    "n*=0.3",
    "!=1",
    "units=metric",
    "x" * 300 + "=1",
    5.0,
    True,
    CellError("#DIV/0!"),
    [["theta", CellError("#REF!")]],
    [[CellError("#NUM!"), 1.0]],
    [["theta", "design", "nu"]],
    [[None, 0.3]],
    [["nu", 0.3], ["nu", None]],
]


def test_options_in_every_form():
    assert agree([("CARDIFF_VULT", *WORKED, OMITTED, options) for options in GOOD_OPTIONS]) == len(
        GOOD_OPTIONS
    )
    assert agree([("CARDIFF_VULT", *WORKED, OMITTED, options) for options in BAD_OPTIONS]) == 0


def test_options_beside_each_panel_are_refused_since_one_rows_would_go_to_all():
    def call(lengths, options):
        return "GIRDER_UTILISATION", "en1993", 690, 0, lengths, *REST, None, options

    own, lengths = [None, "end_post=rigid", None], [1500, 1400, 1300]
    assert agree([call(lengths, own), call([lengths], [own]), call(lengths, [[x, None] for x in own])]) == 0
    shared = [call(lengths, [None] * 3), call(lengths[:2], own), call([lengths[:2]], [["end_post", "rigid"]])]
    assert agree(shared) == len(shared)
    assert "a cell for each panel" in host()("GIRDER_NOTES", "en1993", lengths, *REST, None, own)


@pytest.mark.parametrize("blank", [None, OMITTED, ""])
def test_a_blank_takes_the_default_or_is_an_error_and_is_never_zero(blank):
    assert agree([("CARDIFF_VULT", *WORKED, blank, blank), ("HOGLUND_RHO", 2.0, blank, "aluminum")]) == 2
    assert agree([("WAGNER_VULT", blank, 1000, 6, blank, blank, 355)]) == 1
    assert (
        agree(
            [("CARDIFF_UTILISATION", 100, blank, *WORKED), ("GIRDER_UTILISATION", "aisc", blank, 5, *WORKED)]
        )
        == 0
    )


def test_ranges_broadcast_and_a_bad_cell_spoils_only_its_own_result():
    column, row = [1500, None, "x", CellError("#N/A"), 900], [[6, 300, 8]]
    calls = [
        ("CARDIFF_VULT", column, *REST),
        ("CARDIFF_VULT", column, 1000, row, *WORKED[3:]),
        ("CARDIFF_UTILISATION", 100, [0, None, 500], *WORKED),
        ("HOGLUND_RHO", [0.5, 2], [["rigid", None, "Non Rigid", "no"]]),
        ("CARDIFF_COEFFICIENTS", [0.3, -1, 0.5], 1.4),
        ("CARDIFF_COEFFICIENTS", [[0.3, -1, 0.5]], 1.4),
    ]
    refused = [
        ("CARDIFF_VULT", [1500, 900], [1000, 900, 800], *WORKED[2:]),
        ("CARDIFF_COEFFICIENTS", [0.3, 0.5], [[1.4, 1]]),
        ("CARDIFF_COEFFICIENTS", -1, 1.4),
        ("INTERACTION_CURVE", [1500, 900], *REST),
        ("GIRDER_CHECKS", "cardiff", [1, 2], 0, *WORKED),
        *(("GIRDER_UTILISATION", name, 1, 0, *WORKED) for name in (["aisc", "cardiff"], "x", None, 5, NA)),
    ]
    assert (agree(calls), agree(refused)) == (len(calls), 0)
    assert host()("CARDIFF_VULT", Typed("{1500}"), *REST) == pytest.approx(745.7, rel=1e-4)


def test_every_point_of_the_diagram():
    points = ["S", "S'", "s’", "C", "b", "D", "X", None]
    options = [None, "value=V", "value=m; units=SI; theta=max", "Mcr=900"]
    assert agree([("INTERACTION_POINT", points, *WORKED, None, one) for one in options]) == len(options)
    assert agree([("INTERACTION_POINT", "B", *WORKED, None, "value=both")]) == 0


def test_what_needs_a_solver_is_an_error_with_its_reason():
    plate = (*WORKED, None, "tau_cr=plate")
    calls = [(name, *plate) for name in ("CARDIFF_VULT", "HOGLUND_VULT", "INTERACTION_CURVE")]
    calls += [
        (name, "cardiff", 1, 1, *plate)
        for name in ("GIRDER_UTILISATION", "GIRDER_CHECKS", "MIN_WEB_THICKNESS")
    ]
    calls += [("GIRDER_UTILISATION", name, 1, 1, *WORKED) for name in ("cardiff-general", "postbuckling")]
    calls += [("GIRDER_STEPS", "cardiff", *plate), ("GIRDER_STEPS", "COLLAPSE_VULT", *WORKED)]
    calls += [("EN1993_MBRD", 0, *WORKED, None, "y1=100; y2=200; y3=300; long_h=60; long_t=6")]
    assert host().many(calls) == [NA] * len(calls)
    for asked in (("Höglund", *plate), ("postbuckling", *WORKED), ("POSTBUCKLING_VULT", *WORKED)):
        assert "Use the add-in" in host()("GIRDER_NOTES", *asked)


def test_notes_name_the_row_and_put_errors_first():
    notes = [text for (text,) in host()("GIRDER_NOTES", "cardiff", [4000, 1500, None, 5], *REST)]
    starts = [
        "Row 3: Error: a is blank",
        "Row 4: Error: a = 5 is out of range",
        "Row 1: Warning: a/hw = 4 is",
    ]
    assert [text[: len(start)] for text, start in zip(notes, starts, strict=True)] == starts
    assert "no option" in host()("GIRDER_NOTES", "cardiff", *WORKED, None, "thta=1")
    assert "Choose from" in host()("GIRDER_NOTES", "nothing", *WORKED)
    assert "a is an error" in host()("GIRDER_NOTES", "cardiff", NA, *REST)


def test_too_many_panels_are_refused():
    wide = Typed("SEQUENCE(1,101,5,0.01)")
    assert (
        host()("WAGNER_VULT", None, Typed(f"SEQUENCE({MOST_PANELS // 100},1,1000)"), wide, None, None, 355)
        == VALUE
    )
    assert host()("CARDIFF_VULT", Typed("Given!Z:Z"), *REST) == VALUE
    assert "whole columns" in host()("GIRDER_NOTES", "cardiff", Typed("Given!Z:Z"), *REST)


@pytest.mark.slow
def test_sizes_agree():
    spacing, thickness = (None, *REST, None), (1500, 1000, None, *WORKED[3:], None)
    found = [
        ("MAX_STIFFENER_SPACING", "cardiff", [650, 100, 9000, 0], 500, *spacing, "step=100"),
        ("MAX_STIFFENER_SPACING", "en1993", 650, 500, *spacing, "step=50; limit=2000; end_post=rigid"),
        ("MIN_WEB_THICKNESS", "mai", 500, 0, *thickness, "step=2"),
    ]
    refused = [
        ("MAX_STIFFENER_SPACING", "cardiff", 650, 500, *spacing, options)
        for options in ("step=0", "limit=100", "step=5000", "limit=x", "other=1")
    ]
    refused += [
        ("MIN_WEB_THICKNESS", "aisc", 500, None, *thickness),
        ("MIN_WEB_THICKNESS", "aisc", 500, 0, 1500, -1),
    ]
    assert (agree(found), agree(refused)) == (len(found), 0)
    asked = "method=cardiff; V=100; M=0; step=500"
    assert "end of the search" in str(host()("GIRDER_NOTES", "MAX_STIFFENER_SPACING", *spacing, asked))


def test_the_comparison_agrees():
    options = [
        None,
        "end_post=rigid; theta=30.5; NU=0.3",
        "h_sub=600",
        "series=6000",
        [["material", None], ["fu", None]],
    ]
    found = [("GIRDER_COMPARE", *WORKED, None, one) for one in options]
    found += [
        ("GIRDER_COMPARE", *WORKED, 70_000),
        ("GIRDER_COMPARE", 1500, 1000, 6, None, 20, 355, 355),
        ("GIRDER_COMPARE", None, *REST),
        ("GIRDER_COMPARE", 60, 40, 0.25, 12, 0.8, 50, 50, None, "units=US"),
    ]
    bad = ["thta=1", "nu=5", "material=wood", "material=steel; series=6000", [["nu", NA]], "units=x"]
    refused = [("GIRDER_COMPARE", *WORKED, None, one) for one in bad]
    refused += [("GIRDER_COMPARE", x, *REST) for x in (-1, NA, [1500, 900])]
    refused += [
        ("GIRDER_COMPARE", *WORKED, 70_000, "material=steel"),
        ("GIRDER_COMPARE", 1500, 1000, None, 300),
    ]
    assert (agree(found), agree(refused)) == (len(found), 0)
    assert ["Warning: basler: a/hw = 4 is outside"] in [
        [text[:36]] for (text,) in host()("GIRDER_NOTES", "GIRDER_COMPARE", 4000, *REST)
    ]

"""What the forces leave in doubt: the sign of a sagging moment, and a hinge within a span."""

import pytest

from tests.girder.support import entries, named, on_two_supports, span_rows, statics, table, uniform
from xlgirder import InputError

HIDDEN = "hinges within a span (give them, if any)"


def test_a_sign_that_makes_the_spans_hog_is_refused_where_the_other_is_worse(check):
    small_top = {"tf": 10, "tf_t": 25, "tw": 10, "method": "aisc"}
    assert check(uniform(110), sagging="positive", **small_top).status == "FAIL"
    with pytest.raises(InputError, match="Correct --sagging, or add --uplift"):
        check(uniform(110), sagging="negative", **small_top)
    lifted = check(uniform(110), sagging="negative", uplift=True, **small_top)
    assert (lifted.status, lifted.warnings, entries(lifted, "tf")) == ("PASS", [], [25])


def test_it_stands_with_a_warning_where_it_is_the_worse_one(check):
    result = check(uniform(60), "aisc", sagging="negative", tf_t=15)
    assert entries(result, "tf") == [15] and "add --uplift" in result.warnings[0]


def test_a_wrong_sign_does_not_turn_loads_into_supports_unseen(check):
    text = table(on_two_supports(12, 0, 0, 12, {4: 600, 8: 600}))
    with pytest.raises(InputError, match="give the supports"):
        check(text, "aisc", sagging="negative", tf=15, tf_t=25, tw=10, stiffeners=(4, 8))


def test_with_equal_flanges_a_wrong_sign_hides_no_check(check):
    """Only a load on the compression flange makes the web sway."""
    text = table(on_two_supports(10, 5, 0, 10, {5: 150}))
    right, wrong = (
        named(check(text, "aisc", sagging=sign, restraints=(), bf=100), "web sidesway buckling")
        for sign in ("positive", "negative")
    )
    assert right and [one.check for one in wrong] == [one.check for one in right]


def gerber(w, P=0, hinge=24):
    """Supports at 0, 20 and 40 m, and a load in the first span."""
    far = w * (40 - hinge) / 2
    pier = (w * hinge**2 / 2 + far * hinge + P * 10) / 20
    return statics(40, w, {0: 40 * w + P - pier - far, 10: -P, 20: pier, 40: far})


LAYOUT = {"method": "aashto", "stiffeners": (1, 3, 6, 9, 12, 15, 18, 20, 22, 24, 26, 29, 32, 35, 37, 39)}
LAYOUT |= {"bf": 400, "tf": 40}


def test_one_case_that_suggests_a_hinge_is_refused_where_that_is_worse(check):
    text = table(gerber(60))
    assert check(text, hinges=[24], **LAYOUT).status == "FAIL"
    with pytest.raises(InputError, match=r"zero at x = 16, 24 m.*--hinges"):
        check(text, **LAYOUT)
    continuous = check(text, hinges=(), **LAYOUT)
    assert continuous.status == "PASS" and HIDDEN not in continuous.not_checked


def test_a_description_that_leaves_out_a_hinge_is_held_against_load_cases_that_show_it(check):
    rows = [(name, *row) for name, load in (("A", (60, 0)), ("B", (20, 300))) for row in gerber(*load)]
    with pytest.raises(InputError, match=r"zero at x = 24 m.*If it is a hinge, list it"):
        check(table(rows, "case,x,V,M"), hinges=(), **LAYOUT)


def test_the_contraflexure_of_an_elastic_girder_suggests_none(check):
    """Two equal spans have their points of contraflexure a quarter of the span from the pier."""
    result = check(table(gerber(50, hinge=25)), **LAYOUT)
    assert (result.status, result.warnings) == ("PASS", []) and HIDDEN in result.not_checked
    assert HIDDEN not in check(table(on_two_supports(16, 40, 0, 12))).not_checked


@pytest.mark.parametrize(("other", "hinges"), [((8, 100), [25]), ((6, 0), [])])
def test_an_envelope_of_different_shapes_shows_a_hinge(check, other, hinges):
    rows = [
        (x, max(V, v), min(V, v), max(M, m), min(M, m))
        for (x, V, M), (_, v, m) in zip(gerber(10, hinge=25), gerber(*other, hinge=25), strict=True)
    ]
    assert check(table(rows, "x,V_max,V_min,M_max,M_min")).girder.hinges == hinges


HEAVY = {"hw": 1500, "tw": 12, "bf": 450, "tf": 30, "ss": 100}


@pytest.mark.parametrize(("V", "M"), [(1, 1), (1, -1), (-1, 1), (-1, -1)])
def test_with_equal_flanges_the_moments_show_their_own_sign(check, V, M):
    """640 kN on the bare web at 4480 kNm gives (0.638 + 0.8·0.524)/1.4 = 0.755 by EN 1993-1-5 7.2."""
    result = check(table((x, V * a, M * b) for x, a, b in on_two_supports(16, 60, 0, 16, {8: 640})), **HEAVY)
    assert result.worst.check.utilisation == pytest.approx(0.755, abs=0.001)
    assert f"A {'positive' if M > 0 else 'negative'} moment sags" in " ".join(result.taken)


def test_where_the_moments_cannot_show_their_sign_the_result_says_that_it_would_help(check):
    text = table(on_two_supports(16, 0, 0, 16, {8: 900}))
    assert "To settle which flange it is, give --sagging" in " ".join(check(text, **HEAVY).taken)
    assert check(text, supports=(0, 16), **HEAVY).worst == check(text, sagging="positive", **HEAVY).worst


def test_real_uplift_is_read_if_either_sign_passes_or_its_case_says_so(check):
    small_top = {"tf": 10, "tf_t": 25, "tw": 10, "method": "aisc", "sagging": "positive"}
    light = check(table(span_rows(-40)), **small_top)
    assert light.status == "PASS" and "add --uplift" in light.warnings[0]
    named_so = check(table((("ULS uplift", *row) for row in span_rows(-110)), "case,x,V,M"), **small_top)
    assert (named_so.status, named_so.warnings) == ("PASS", [])


def test_a_column_that_may_be_a_load_is_asked_about_only_if_it_would_fail_the_girder(check):
    def result(header, value):
        return check(table(((*row, value) for row in span_rows(40)), f"x,V,M,{header}"))

    for header, value in (("SF", 1.5), ("Reaction (kN)", 200), ("M_dead (kNm)", 300), ("w (kN/m)", 40)):
        assert (result(header, value).status, result(header, value).effects.notes.not_read) == (
            "PASS",
            [header],
        )
    for header in ("V_total (kN)", "M_total (kNm)"):
        with pytest.raises(InputError, match=r"may be [VM]_Ed\. Read the other way, the girder FAILS"):
            result(header, 9000)


def test_a_support_just_beyond_the_stations_is_told_to_move_to_the_face(check):
    text = table((x, V, M - 1440) for x, V, M in span_rows(120, 12, stations=61)[1:-1])
    with pytest.raises(InputError, match=r"give the face, 0\.2, in place of 0\."):
        check(text, supports=(0, 12))
    assert named(check(text, supports=(0.2, 11.8)), "shear")[0].check.demand == pytest.approx(696)

"""A table's moments are checked against its shears, and statics gives the forces between its stations."""

import numpy as np
import pytest

from tests.girder.exports.reading import extremes, read, write
from tests.girder.support import on_two_supports, span_rows, statics
from xlgirder import InputError
from xlgirder.girder.inputs.description import Description, Load
from xlgirder.girder.inputs.forces.inference import Framing
from xlgirder.girder.model import Support

HEAD = ("x", "V", "M")
ENVELOPE = ("x", "V_max", "V_min", "M_max", "M_min")
#: 80 kN/m on 24 m, whose greatest moment is 5760 kNm.
SPAN = span_rows(80, 24, stations=11)


def framed(folder, rows, head=HEAD, **described):
    given = Description(**described)
    forces = read(write(folder, [head, *rows]), supports=given.points)
    return forces, Framing(forces, given)


def found(framing):
    return [(force.x, round(force.F, 1), force.support) for force in framing.forces]


def as_envelope(rows):
    return [(x, max(V, V / 2), min(V, V / 2), max(M, M / 2), min(M, M / 2)) for x, V, M in rows]


@pytest.mark.parametrize("stations", [3, 5, 11, 101])
@pytest.mark.parametrize("factor", [0, 0.001])
@pytest.mark.parametrize("form", ["single", "envelope", "one column of moments", "no signs", "second case"])
def test_moments_that_are_next_to_nothing_are_refused(tmp_path, stations, factor, form):
    right = span_rows(80, 24, stations=stations)
    rows = [(x, V, factor * M) for x, V, M in right]
    table = {
        "single": [HEAD, *rows],
        "envelope": [ENVELOPE, *as_envelope(rows)],
        "one column of moments": [(*ENVELOPE[:3], "M"), *(row[:4] for row in as_envelope(rows))],
        "no signs": [HEAD, *((x, abs(V), M) for x, V, M in rows)],
        "second case": [("case", *HEAD), *(("A", *row) for row in right), *(("B", *row) for row in rows)],
    }[form]
    with pytest.raises(InputError, match="times what the shears give" if factor else "are all zero"):
        read(write(tmp_path, table))


def test_moments_that_are_straight_between_nodes_are_warned_of(tmp_path):
    rows = [(x, V, np.interp(x, [0, 7.2, 24], [0, 4838.4, 0])) for x, V, _ in SPAN]
    (warning,) = read(write(tmp_path, [HEAD, *rows])).warnings
    assert "The shears give 5760 kNm, and the greatest moment is 4838.4 kNm" in warning
    assert "do not fit the envelope" in read(write(tmp_path, [ENVELOPE, *as_envelope(rows)])).warnings[0]


@pytest.mark.parametrize(("stations", "factor"), [(5, 0.74), (11, 0.9), (11, 0.74), (41, 0.9)])
def test_moments_of_a_lighter_load_are_warned_of(tmp_path, stations, factor):
    rows = [(x, V, factor * M) for x, V, M in span_rows(80, 24, stations=stations)]
    assert f"are {factor} times what" in " ".join(read(write(tmp_path, [HEAD, *rows])).warnings)


@pytest.mark.parametrize("seed", range(20))
def test_forces_in_equilibrium_are_never_doubted(tmp_path, seed):
    """Two cases on a span with overhangs, alone and as their envelope, in each convention of signs."""
    rng = np.random.default_rng(seed)
    left, right, places = rng.choice([0, 2, 4]), rng.choice([15, 17, 20]), rng.choice(range(5, 15), 2, False)
    first, second = (
        np.array(
            on_two_supports(20, rng.uniform(5, 60), left, right, {x: rng.uniform(0, 400) for x in places})
        )
        * [1, (-1) ** seed, (-1) ** (seed // 2)]
        for _ in range(2)
    )
    high, low = np.maximum(first, second), np.minimum(first, second)
    envelope = np.column_stack([high[:, :2], low[:, 1], high[:, 2], low[:, 2]])
    for table, together in (([HEAD, *first], True), ([ENVELOPE, *envelope], False)):
        forces = read(write(tmp_path, table))
        assert (forces.warnings, forces.cases[0].together) == ([], together)


def test_design_forces_that_are_typed_once_for_the_whole_length_are_still_read(tmp_path):
    forces = read(write(tmp_path, [HEAD, *((x, 800, 3000) for x in range(0, 21, 2))]))
    assert extremes(forces.moments, np.array([0, 20.0])).ravel().tolist() == [3000, 3000]


@pytest.mark.parametrize("w", [0, 20])
def test_an_applied_moment_is_in_equilibrium_between_two_supports(tmp_path, w):
    """6000 kNm at the middle of 10 m needs reactions of 600 kN, one of which holds the girder down."""
    rows = [
        (x, V - 600, M - 600 * x + 6000 * side)
        for x, V, M in span_rows(w, stations=11)
        for side in (0, 1)
        if (x >= 5 if side else x <= 5)
    ]
    forces, framing = framed(tmp_path, rows)
    assert (forces.warnings, forces.cases[0].together) == ([], True)
    assert found(framing) == [(0, 600 - 5 * w, True), (10, 600 + 5 * w, True)]


def patch(end, w=150, span=20):
    """A uniform load from the left support to `end`, at tenth points."""
    R = w * end * (1 - end / 2 / span)
    loaded = [(x, min(x, end)) for x in np.linspace(0, span, 11)]
    return R, [(x, R - w * a, R * x - w * a * (x - a / 2)) for x, a in loaded]


@pytest.mark.parametrize("end", [4, 6, 7, 8, 9])
@pytest.mark.parametrize("enveloped", [False, True])
def test_a_load_on_part_of_the_span_is_no_point_load(tmp_path, end, enveloped):
    R, rows = patch(end)
    forces, framing = framed(tmp_path, *((as_envelope(rows), ENVELOPE) if enveloped else (rows,)))
    assert max(line.y.max() for line in forces.moments) == pytest.approx(R**2 / 300, rel=0.04)
    assert [one.x for one in framing.forces] == [0, 20] and forces.warnings == []


def test_a_support_whose_row_has_the_mean_shear_is_no_distributed_load(tmp_path):
    rows = [(x, 0 if x == 10 else V, M) for x, V, M in statics(20, 60, {0: 225, 10: 750, 20: 225}, 20)]
    forces, framing = framed(tmp_path, dict.fromkeys(rows))
    assert forces.warnings and len(framing.supports) > 2


@pytest.mark.parametrize("end", [0, -1])
@pytest.mark.parametrize(("w", "P", "stations"), [(70, 0, 20), (70, 0, 4), (0, 1400, 20)])
def test_a_zero_shear_beyond_the_end_is_carried_on(tmp_path, end, w, P, stations):
    rows = statics(20, w, {0: 700, 20: 700} | ({10: -P} if P else {}), stations)
    rows[end] = (rows[end][0], 0, 0)
    supports = [one for one in found(framed(tmp_path, rows, sagging=1)[1]) if one[2]]
    assert supports == [(0, 700, True), (20, 700, True)]


def test_a_zero_shear_at_the_end_of_two_spans_or_with_no_moments(tmp_path):
    """Two spans of 14 m under 110 kN/m have reactions of 3/8, 10/8 and 3/8 of 1540 kN."""
    rows = {row[0]: row for row in statics(28, 110, {0: 577.5, 14: 1925, 28: 577.5}, 28)} | {28: (28, 0, 0)}
    for width in (2, 3):
        these, supports = [row[:width] for row in rows.values()], tuple(map(Support, (0, 14, 28)))
        _, framing = framed(tmp_path, these, HEAD[:width], supports=supports)
        assert found(framing) == [(0, 577.5, True), (14, 1925, True), (28, 577.5, True)]


def test_the_zero_shear_at_a_free_tip_stays(tmp_path):
    for rows in (on_two_supports(20, 50, 0, 16), on_two_supports(20, 0, 0, 19.5, {10: 400})):
        assert read(write(tmp_path, [HEAD, *rows])).shears[0].y[-1] == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize("pier", [(20.999999999999996, 21), (21.000000000000004, 21), (21, 20.999998)])
def test_stations_that_differ_by_rounding_are_one(tmp_path, pier):
    first, second = span_rows(80, 21, stations=11), span_rows(80, 21, 21, 11)
    rows = [*first[:-1], (pier[0], -840, 0), (pier[1], 840, 0), *second[1:]]
    _, framing = framed(tmp_path, rows)
    assert framing.hinges == [21] and [one[:2] for one in found(framing)][1:3] == [(21, 840), (21, 840)]


@pytest.mark.parametrize("other", [0, 0.001, 0.1])
def test_a_light_case_hides_no_load_of_another(tmp_path, other):
    heavy = on_two_supports(18, 10, 0, 18, dict.fromkeys((3, 6, 9, 12, 15), 590))
    rows = [("A", *row) for row in heavy] + [("B", *row) for row in span_rows(other * 100, 18)]
    _, framing = framed(tmp_path, rows, ("case", *HEAD))
    assert found(framing)[1:-1] == [(x, 590, False) for x in (3, 6, 9, 12, 15)]


@pytest.mark.parametrize("force", [1030, 1130, 1277])
def test_a_described_load_that_the_forces_do_not_hold_is_refused(tmp_path, force):
    rows = on_two_supports(18, 57, 0, 18, {4.5: 982.5, 9: 1335, 13.5: 982.5})
    loads = (Load(4.5, force=force), Load(9, force=1335), Load(13.5, force=982.5))
    with pytest.raises(InputError, match=f"is {force} kN, but the shear steps by only 982.5 kN"):
        framed(tmp_path, rows, loads=loads)


def test_a_described_load_may_be_rounded_up_and_an_envelope_cannot_vouch_for_it(tmp_path):
    rows = on_two_supports(18, 57, 0, 18, {4.5: 982.5})
    assert framed(tmp_path, rows, loads=(Load(4.5, force=985),))[1].warnings == []
    for force, table in (
        (1000, (rows,)),
        (1130, (as_envelope(on_two_supports(18, 157, 0, 18, {4.5: 982.5})), ENVELOPE)),
    ):
        assert (
            "include the whole load"
            in framed(tmp_path, *table, loads=(Load(4.5, force=force),))[1].warnings[0]
        )


def test_one_row_at_a_pier_between_few_stations_loses_none_of_its_reaction(tmp_path):
    """Two spans of 16 m under 70 kN/m have a reaction of 10/8 of 1120 kN there."""
    rows = {row[0]: row for row in statics(32, 70, {0: 420, 16: 1400, 32: 420}, 8)}
    assert found(framed(tmp_path, rows.values())[1]) == [(0, 420, True), (16, 1400, True), (32, 420, True)]


@pytest.mark.parametrize(
    ("shear", "reason"), [(0, "shears are all zero"), (12, "40 times what the shears give")]
)
def test_shears_that_cannot_make_the_moments_are_refused(tmp_path, shear, reason):
    """The moment rises and falls by 5760 kNm, and 12 kN over 24 m gives 288 kNm."""
    with pytest.raises(InputError, match=reason):
        read(write(tmp_path, [HEAD, *((x, shear, M) for x, _, M in SPAN)]))

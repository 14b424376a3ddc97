"""Makes the collapse analyses that come with the package.

    python -m xlgirder.validation.study [FILE ...]

Each row is written as soon as it is solved, so an interrupted run continues where it stopped. Delete a file to make it
afresh.
"""

from __future__ import annotations

import csv
import math
import random
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

from xlgirder.errors import InputError
from xlgirder.methods.analyses.collapse import FULT, VULT
from xlgirder.methods.analyses.rays import ultimate_shear
from xlgirder.methods.registry import find

FOLDER = Path(__file__).parent
PANELS, DISPUTED, STEEL_TESTS = "collapse-panels.csv", "collapse-disputed.csv", "collapse-steel-tests.csv"
STIFFENED, PATCH_TESTS = "collapse-stiffened.csv", "collapse-patch-tests.csv"
#: The tests under a concentrated load, with no longitudinal stiffener and with one.
PATCH_TABLES = ("patch-tests-unstiffened.csv", "patch-tests-stiffened.csv")
#: The steel tests have no flange widths. Each test is analysed with a flange width of hw/6 and of hw/3.
WIDTHS = (6, 3)
COUNT, STIFFENED_COUNT = 320, 150
#: The number of further panels with bending for which Cardiff's general solution is well below its design procedure,
#: and the least such shortfall as a fraction.
DISPUTED_COUNT, GAP = 48, 0.08
#: The ranges of the stiffeners' places, as shares of the depth, for one to four of them.
_PLACES = (
    ((0.15, 0.5),),
    ((0.13, 0.25), (0.33, 0.55)),
    ((0.12, 0.18), (0.28, 0.38), (0.5, 0.7)),
    ((0.12, 0.18), (0.28, 0.36), (0.46, 0.56), (0.68, 0.8)),
)
#: The stiffened panels take these loads in turn.
LOADINGS = ("shear", "shear and bending", "bending")
#: What is assumed of the tests under a concentrated load: that a stiff plate held the loaded flange level.
PATCH_ASSUMED = {"load_restraint": "rotation"}

Row = dict[str, float | str]


def _flange(pick: random.Random, hw: float, tw: float, fy: float) -> tuple[float, float]:
    """Return the width and thickness in mm of a random flange of practical proportions for this web.

    The width is hw/6 to 0.45·hw, and the outstand is about 4 to 12 times tf·√(235/fy).
    """
    while True:
        bf = round(hw * pick.uniform(1 / 6, 0.45), -1)
        tf = round(bf / (2 * pick.uniform(4, 12) * math.sqrt(235 / fy)))
        if 1.5 * tw <= tf <= min(8 * tw, 80):
            return bf, tf


def practical_panel(number: int) -> Row:
    """Return the inputs of a random panel of practical proportions, where `number` is the random seed.

    An odd `number` gives a panel with bending, and a multiple of four gives a panel with non-rigid ends.
    """
    pick = random.Random(number)
    fyw = pick.choice((235, 275, 355, 355, 460))
    hw = 50 * pick.randint(16, 50)
    tw = round(2 * hw / math.exp(pick.uniform(math.log(70), math.log(280)))) / 2
    a = round(hw * math.exp(pick.uniform(math.log(0.5), math.log(3))), -1)
    fyf = max(fyw, pick.choice((355, 460))) if pick.random() < 0.15 else fyw
    bf, tf = _flange(pick, hw, tw, fyf)
    bf_t, tf_t = bf, tf
    if pick.random() < 0.2:
        bf_t, tf_t = round(bf * pick.uniform(1, 1.3), -1), round(tf * pick.uniform(1, 1.3))
    m_over_v: float | str = ""
    if number % 2:
        # A rough shear strength aims the moment at collapse between 0.4 and 1.5 times that of the flanges.
        slenderness = hw / tw * math.sqrt(fyw / 235 / (5.34 + 4 * (hw / a) ** 2)) / 37.4
        shear = min(1.0, 1.5 / (0.7 + slenderness)) * hw * tw * fyw / math.sqrt(3)
        m_over_v = round(max(pick.uniform(0.4, 1.5) * bf * tf * fyf * hw / shear - a / 2, 0) / 1000, 2)
    sizes = {
        "a": a,
        "hw": hw,
        "tw": tw,
        "bf": bf,
        "tf": tf,
        "bf_t": bf_t,
        "tf_t": tf_t,
        "fyw": fyw,
        "fyf": fyf,
    }
    end_post = "rigid" if number % 4 else "non-rigid"
    return {"id": f"P{number}", **sizes, "E": 210_000, "end_post": end_post, "m_over_v": m_over_v}


def stiffened_panel(number: int) -> Row:
    """Return the inputs of a random panel with rigid end posts and one to four longitudinal flat stiffeners.

    `number` is the random seed. Its remainder on division by 3 picks the loading: shear, shear and bending, or
    bending.
    """
    pick = random.Random(10_000 + number)
    fy, hw = pick.choice((235, 355, 355, 460)), 100 * pick.randint(15, 35)
    tw = round(2 * hw / math.exp(pick.uniform(math.log(130), math.log(300)))) / 2
    a = round(hw * math.exp(pick.uniform(math.log(0.5), math.log(1.5))), -1)
    bf, tf = _flange(pick, hw, tw, fy)
    [places] = pick.choices(_PLACES, (60, 28, 8, 4))
    levels: Row = {f"y{n}": "" for n in range(1, 5)}
    levels |= {f"y{n}": round(hw * pick.uniform(*place), -1) for n, place in enumerate(places, 1)}
    sides = "pair" if pick.random() < 0.25 else "single"
    outstand = round(tw * pick.uniform(8, 22) * (0.75 if sides == "pair" else 1), -1)
    thickness = math.ceil(outstand / (pick.uniform(9, 12.8) * math.sqrt(235 / fy)))
    # The moment at mid-length, over the shear, at which the flanges yield as the web reaches 70% of its yield shear.
    balanced = bf * tf * hw / (0.7 * hw * tw / math.sqrt(3))
    lever = (0, max(pick.uniform(0.7, 1.6) * balanced - a / 2, 0), 10 * balanced)[number % len(LOADINGS)]
    sizes = {"a": a, "hw": hw, "tw": tw, "bf": bf, "tf": tf, "fyw": fy, "fyf": fy, "E": 210_000}
    flats: Row = levels | {"long_h": outstand, "long_t": thickness, "long_sides": sides}
    return {"id": f"L{number}", **sizes, **flats, "end_post": "rigid", "m_over_v": round(lever / 1000, 2)}


def patch_tests(name: str) -> list[Row]:
    """Return the rows of the file `name` of tests under a concentrated load.

    The stiffener's columns b1, b_sl and t_sl are renamed to the inputs y1, long_h and long_t.
    """
    ours = {"b1": "y1", "b_sl": "long_h", "t_sl": "long_t"}
    with (FOLDER / name).open(encoding="utf-8", newline="") as stream:
        return [
            {ours.get(key, key): x if key in ("id", "note") else float(x) for key, x in row.items()}
            for row in csv.DictReader(stream)
        ]


def disputed_panels() -> list[Row]:
    """Return 48 random panels in shear and bending on which the two forms of the Cardiff method disagree.

    They are the first for which the general solution's strength is over 8% below that of the design procedure.
    """
    rows = [practical_panel(number) for number in range(1001, 4001, 2)]
    entries = {name: [row[name] for row in rows] for name in rows[0]}
    lever = np.array([float(row["m_over_v"]) + float(row["a"]) / 2000 for row in rows])
    design, general = (ultimate_shear(find(name), entries, lever) for name in ("cardiff", "cardiff-general"))
    return [rows[at] for at in np.flatnonzero(general < (1 - GAP) * design)[:DISPUTED_COUNT]]


def _steel_tests() -> Iterator[Row]:
    with (FOLDER / "steel-tests.csv").open(encoding="utf-8", newline="") as stream:
        tests = list(csv.DictReader(stream))
    for share in WIDTHS:
        for test in tests:
            hw, tw, fy = (float(test[name]) for name in ("hw", "tw", "fyw"))
            a, bf, tf = hw * float(test["aspect"]), hw / share, tw * float(test["tf_over_tw"])
            sizes = {"a": a, "hw": hw, "tw": tw, "bf": bf, "tf": tf, "fyw": fy, "fyf": fy}
            rounded = {name: round(size, 3) for name, size in sizes.items()}
            yield {"id": f"{test['id']} hw/{share}", **rounded, "E": float(test["E"]), "end_post": "rigid"}


def analysed(row: Row) -> Row:
    """Run COLLAPSE_VULT on the panel in `row`, and return the row with the collapse shear in kN as V_collapse."""
    steps = VULT.trace.steps
    run = VULT.plan.run({name: x for name, x in row.items() if name != "id" and x != ""}, "SI")
    if run.errors:
        raise InputError(f"{row['id']}: {run.errors[0]}")
    return row | {"V_collapse": round(float(run.shown(steps["V_ult"])[0]), 2)}


def pressed(test: Row) -> Row:
    """Run the collapse analysis COLLAPSE_FULT for one test under a concentrated load, and return a row of results.

    The row has the test's id, and either the predicted collapse load in kN or the reason why there is none.
    """
    run = FULT.plan.run(
        {name: x for name, x in test.items() if name in FULT.plan.inputs} | PATCH_ASSUMED, "SI"
    )
    if run.errors:
        return {"id": test["id"], "F_collapse": "", "error": run.errors[0].split(". ")[0].rstrip(".")}
    return {
        "id": test["id"],
        "F_collapse": round(float(run.shown(FULT.trace.steps["F_ult"])[0]), 2),
        "error": "",
    }


def extend(path: Path, rows: list[Row], solve: Callable[[Row], Row]) -> None:
    """Append `solve(row)` to the CSV file at `path`, for each of `rows` whose id is not in that file yet."""
    lines = path.read_text(encoding="utf-8").splitlines() if path.exists() else []
    present = {row["id"] for row in csv.DictReader(lines)}
    for row in rows:
        if row["id"] not in present:
            done, is_new = solve(row), not path.exists()
            with path.open("a", encoding="utf-8", newline="") as stream:
                writer = csv.writer(stream, lineterminator="\n")
                if is_new:
                    writer.writerow(done)
                writer.writerow(f"{x:.8g}" if isinstance(x, float) else x for x in done.values())
            print(done["id"], flush=True)


def main(names: list[str]) -> None:
    """Run the collapse analyses that are missing from the package's CSV files `names`, and append their results.

    If `names` is empty, every file is completed.
    """
    studies = {
        PANELS: [practical_panel(number) for number in range(1, COUNT + 1)],
        DISPUTED: disputed_panels(),
        STEEL_TESTS: list(_steel_tests()),
        STIFFENED: [stiffened_panel(number) for number in range(STIFFENED_COUNT)],
        PATCH_TESTS: [test for name in PATCH_TABLES for test in patch_tests(name)],
    }
    for name in names or studies:
        extend(FOLDER / name, studies[name], pressed if name == PATCH_TESTS else analysed)


if __name__ == "__main__":
    main(sys.argv[1:])

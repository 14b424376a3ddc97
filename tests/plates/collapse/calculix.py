"""Makes and runs the CalculiX collapse models whose results are kept in data/calculix.json.

    python -m tests.plates.collapse.calculix [NAME:ELEMENTS ...]

It needs `ccx` (Debian's calculix-ccx) and uses nothing of xlgirder. Elements are S8R in two layers, so with four
points through the thickness, and are finer towards the edges. x runs along the girder, y up and z out of the web.

CalculiX has no arc-length method. So one corner of a stiff brick is tied to the displacement that does work with
the load, the brick's other corners are moved, and their reaction is the shear, or the concentrated load.
Residual stress comes first, from heating the web.

The models start from the first mode at hw/200. The eight without flats or a concentrated load have no twist of the
flanges. Where a model has three meshes or more, its limit is extrapolated by fitting a power of the element size to
the three finest. The model with moment on the web snaps at its peak, and CalculiX did not converge on its finer
meshes. Our second mode is 7% weaker there, and is the one kept.

Under a concentrated load our result is always the lower. The web hinges where it meets the flange, and the load
depends on how narrow that hinge can be. CalculiX turns its shells into solids, which probably keep the hinge wider.
Our top elements are 10·tw deep, so that the hinge is about tw wide. With elements of under tw, the load on a level
bearing with M/F = 2.5·hw falls by 4% more.
"""

import json
import os
import sys
from collections import defaultdict
from itertools import pairwise
from pathlib import Path

import numpy as np
from scipy.optimize import brentq

from tests.plates.calculix import Model as Plates
from tests.plates.calculix import run

RESULTS = Path(__file__).parent / "data" / "calculix.json"
E, NU, HW, W0 = 210_000.0, 0.3, 1000.0, 5.0

# Flanges are (width, thickness, yield stress). `travel` is the last displacement, in mm, a little past the peak.
# `handover` says that the web helps with the greater end moment, once the flanges have 90% of their own.
# `flats` is (heights, width, thickness) of longitudinal stiffeners, on both sides if `pair`, and `bow` is +1 where
# the web bows to their side. `twist` is the compression flange's own, in that many half-waves.
# `ss` is the bearing of a concentrated load. `m_over_f` and `v_over_f` are then the moment under it and the shear
# to its left, over the load, and the results are loads in place of shears. With `level`, the bearing holds the
# flange against twist.
CASES = {
    "free": {"a": 1000, "tw": 6, "fyw": 355, "top": (300, 18, 355), "rigid": False, "travel": 2.7},
    "rigid": {"a": 1200, "tw": 7, "fyw": 275, "top": (250, 16, 275), "rigid": True, "travel": 4.2},
    "bending": {
        "a": 1000, "tw": 7, "fyw": 275, "top": (250, 18, 355), "bottom": (300, 20, 355), "rigid": True,
        "m_over_v": 2200, "travel": 10.0,
    },
    "free-bending": {
        "a": 1000, "tw": 6, "fyw": 355, "top": (300, 18, 355), "rigid": False, "m_over_v": 2000, "travel": 5.7,
    },
    "free-plastic": {
        "a": 1000, "tw": 9, "fyw": 355, "top": (250, 14, 355), "rigid": False, "m_over_v": 2500,
        "handover": True, "travel": 8.8,
    },
    "free-residual": {
        "a": 1000, "tw": 9, "fyw": 355, "top": (300, 18, 355), "rigid": False, "residual": 150, "travel": 3.6,
    },
    "rigid-residual": {
        "a": 1000, "tw": 8, "fyw": 355, "top": (300, 18, 355), "rigid": True, "residual": 150, "travel": 8.0,
    },
    # Mai's girder of a/hw = 3 and hw/tw = 250, scaled down by 2.032, with a deflection that fixed steps can follow.
    "long": {
        "a": 3000, "tw": 4, "fyw": 345, "top": (300, 12, 345), "rigid": True, "m_over_v": 1500, "w0": 1.0,
        "travel": 14.0,
    },
    "two-flats": {
        "a": 1000, "tw": 4, "fyw": 355, "top": (300, 18, 355), "rigid": True, "m_over_v": 2500,
        "flats": ((500, 750), 50, 5), "bow": 1, "twist": 2, "travel": 8.3,
    },
    "three-pairs": {
        "a": 800, "tw": 4, "fyw": 355, "top": (250, 14, 355), "rigid": True, "m_over_v": 1500,
        "flats": ((350, 600, 800), 30, 4), "pair": True, "bow": 1, "twist": 2, "travel": 4.35,
    },
    "load": {
        "a": 1000, "tw": 6, "fyw": 355, "top": (300, 18, 355), "rigid": False, "ss": 150, "twist": 3, "travel": 1.5,
    },
    "load-slender": {
        "a": 1000, "tw": 4, "fyw": 355, "top": (250, 12, 355), "rigid": False, "ss": 250, "twist": 3, "travel": 1.25,
    },
    "load-bending": {
        "a": 1200, "tw": 8, "fyw": 275, "top": (250, 16, 355), "rigid": True, "ss": 100, "m_over_f": 2500,
        "v_over_f": 1.0, "level": True, "twist": 3, "travel": 7.9,
    },
    "load-two-flats": {
        "a": 1000, "tw": 5, "fyw": 355, "top": (250, 16, 355), "rigid": False, "ss": 200, "level": True,
        "flats": ((500, 800), 60, 6), "bow": -1, "twist": 3, "travel": 1.0,
    },
    "load-two-pairs": {
        "a": 1000, "tw": 5, "fyw": 355, "top": (250, 16, 355), "rigid": True, "ss": 150, "m_over_f": 2000,
        "v_over_f": 0.8, "flats": ((450, 750), 40, 5), "pair": True, "bow": 1, "twist": 3, "travel": 3.35,
    },
}  # fmt: skip
MESHES = dict.fromkeys(CASES, (12, 16, 24)) | dict.fromkeys(
    ("free", "rigid", "bending", "long"), (12, 16, 24, 32)
)
# This one snaps at its peak. On the finer meshes, CalculiX stops converging before the load has fallen.
MESHES["free-plastic"] = (12,)
#: These are compared on their finest mesh, with no extrapolation.
TWISTED = [name for name, case in CASES.items() if "twist" in case]
MESHES |= dict.fromkeys(TWISTED, (16, 24)) | dict.fromkeys(("three-pairs", "load-two-flats"), (16,))
MESHES["load-slender"] = (12, 16, 24)
INCREMENTS = 14


def graded(length, count):
    """Corner and mid-side positions. The elements at the edges are half the mean size."""
    s = np.linspace(0, 1, count + 1)
    corners = length * (s - 0.5 * np.sin(2 * np.pi * s) / (2 * np.pi))
    return np.interp(np.arange(2 * count + 1) / 2, np.arange(count + 1), corners)


def spaced(stops, size):
    """Corner and mid-side positions, with a corner at every stop and elements of about `size(position)`."""
    corners = [stops[0]]
    for start, end in pairwise(stops):
        at = np.linspace(start, end, 401)
        passed = np.concatenate([[0], np.cumsum(np.diff(at) / size(at[1:]))])
        corners += list(np.interp(np.linspace(0, passed[-1], max(round(passed[-1]), 1) + 1), passed, at)[1:])
    return np.interp(np.arange(2 * len(corners) - 1) / 2, np.arange(len(corners)), corners)


def loaded_length(case):
    return case["ss"] + case["top"][1]


def web_lines(case, count):
    """The positions of the web's nodes along it and up it. Under a load they are closest there."""
    a, stops = case["a"], [0, *case.get("flats", [()])[0], HW]
    if "ss" in case:
        edges = [0, (a - loaded_length(case)) / 2, (a + loaded_length(case)) / 2, a]
        xs = spaced(edges, lambda x: (0.45 * HW + 4 * abs(x - a / 2)) / count)
        return xs, spaced(stops, lambda y: (0.04 * HW + 4 * (HW - y)) / count)
    xs = graded(a, round(count * (a / HW) ** 0.7))
    if "flats" in case:
        return xs, spaced(stops, lambda y: np.full_like(y, HW / count))
    return xs, graded(HW, count)


class Model:
    def __init__(self, case, count, on_web=0.0):
        """`on_web` is the share of the right end's moment that the web takes, in two uniform blocks of stress."""
        self.case, self.numbers, self.plates, self.equations = case, {}, [], []
        a, (self.xs, ys) = case["a"], web_lines(case, count)
        web = self.add_plate([(y, 0) for y in ys], case["tw"], case["fyw"])
        flanges = []
        for y, (bf, tf, fy) in ((0, case.get("bottom", case["top"])), (HW, case["top"])):
            zs = np.linspace(-bf / 2, bf / 2, 5 if count < 16 else 9)
            flanges.append((self.add_plate([(y, z) for z in zs], tf, fy), zs))
        self.web, self.ys, self.top, flats = web, ys, flanges[1], []
        if "flats" in case:
            heights, width, thickness = case["flats"]
            zs = np.linspace(-width if case.get("pair") else 0, width, 5)
            flats = [self.add_plate([(y, z) for z in zs], thickness, case["fyw"]) for y in heights]

        # The forces of a unit shear. Its couple is balanced by the end moments, or else by a flow on the flanges.
        self.forces, moment = defaultdict(float), case.get("m_over_v", 0)
        edges = [(web[0], ys, 2, 1 / HW), (web[-1], ys, 2, -1 / HW)]
        turnings = (a - moment, moment)
        if "ss" in case:
            shear, moment = case.get("v_over_f", 0.5), case.get("m_over_f", a / 4)
            turnings = (shear * a / 2 - moment, moment + (shear - 1) * a / 2)
            under = abs(self.xs - a / 2) < loaded_length(case) / 2 + 1e-6
            edges = [(web[0], ys, 2, shear / HW), (web[-1], ys, 2, (1 - shear) / HW)]
            edges.append((web[under, -1], self.xs[under], 2, -1 / loaded_length(case)))
        if moment:
            for end, turning, share in zip((0, -1), turnings, (0, on_web), strict=True):
                halves = np.s_[: count + 1], np.s_[count:]
                for (grid, zs), half, sign in zip(flanges, halves, (1, -1), strict=True):
                    edges.append((grid[end], zs, 1, sign * (1 - share) * turning / HW / np.ptp(zs)))
                    if share:
                        edges.append((web[end, half], ys[half], 1, sign * share * turning * 4 / HW**2))
        else:
            edges += [(web[:, 0], self.xs, 1, 1 / HW), (web[:, -1], self.xs, 1, -1 / HW)]
        for nodes, along, direction, intensity in edges:
            Plates.spread(self.forces, nodes, along, direction, np.full(len(nodes), intensity))

        left, right = ({*web[end], *flanges[0][0][end], *flanges[1][0][end]} for end in (0, -1))
        self.fixed = {(node, 3) for node in (*left, *right, *web[:, 0], *web[:, -1])}
        self.fixed |= {(web[0, 0], 1), (web[0, -1], 1), (web[0, 0], 2)}
        for grid in flats:
            left, right = left | set(grid[0]), right | set(grid[-1])
        if case["rigid"]:
            turning = self.hinges(flats)
            self.fixed |= {(node, 2) for node in left}
            self.fixed |= {(node, 1) for node in left if node not in turning}
            self.equations += [[(n, 1, 1), *turning[n]] for n in sorted(left) if turning.get(n)]
            self.keep_plane(right, web[-1, 0], web[-1, -1], turning)
        elif "ss" in case:
            self.keep_level(left, web[0, 0])
            self.keep_level(right, web[-1, 0])
        elif moment:
            for (grid, _), edge in zip(flanges, (0, -1), strict=True):
                for end in (0, -1):
                    self.keep_level(set(grid[end]), web[end, edge])
        if "level" in case:
            for row, middle in zip(self.top[0][under][::2], web[under, -1][::2], strict=True):
                self.keep_level(set(row), middle)
        self.forces = {
            place: f for place, f in self.forces.items() if place not in self.fixed and abs(f) > 1e-12
        }

    def add_plate(self, section, thickness, fy):
        grid = np.zeros((len(self.xs), len(section)), dtype=int)
        for i, j in np.ndindex(grid.shape):
            if i % 2 == 0 or j % 2 == 0:
                point = tuple(round(float(c), 6) for c in (self.xs[i], *section[j]))
                grid[i, j] = self.numbers.setdefault(point, len(self.numbers) + 1)
        self.plates.append((grid, thickness, fy))
        return grid

    def hinges(self, flats):
        """The terms that turn each stiffener's end, with the web beside it, about the centroid of the two.

        The stiffener's tip is left free, and its departure from the plane section measures the turn.
        """
        places, terms = {node: point for point, node in self.numbers.items()}, {}
        for number, grid in enumerate(flats):
            heights, width, thickness = self.case["flats"]
            y, reach = heights[number], min(np.diff([0, *heights, HW])[number : number + 2])
            area = width * thickness
            axis = 0 if self.case.get("pair") else width / 2 * area / (area + reach * self.case["tw"])
            for end in (0, -1):
                tip = grid[end, -1]
                plane = [(self.web[-1, 0], 1 - y / HW), (self.web[-1, -1], y / HW)] if end else []
                for node in {*grid[end, :-1], *self.web[end]}:
                    _, level, z = places[node]
                    if abs(share := max(1 - abs(level - y) / reach, 0) * (z - axis) / (width - axis)) > 1e-6:
                        terms.setdefault(node, []).append((tip, 1, -share))
                        terms[node] += [(corner, 1, share * part) for corner, part in plane]
                terms[tip] = []
        return terms

    def keep_plane(self, nodes, bottom, top, turning):
        """Ties an end section to the two corners of its web, and moves its forces to them."""
        heights = {node: y / HW for (_, y, _), node in self.numbers.items()}
        for node in sorted(nodes - {bottom}):
            ties = {2: {bottom: 1.0}}
            if node != top and turning.get(node) != []:
                ties[1] = defaultdict(float, {bottom: 1 - heights[node], top: heights[node]})
                for master, _, share in turning.get(node, []):
                    ties[1][master] -= share
            for direction, shares in ties.items():
                masters = [(master, share) for master, share in shares.items() if share]
                self.equations.append([(node, direction, 1), *((n, direction, -s) for n, s in masters)])
                force = self.forces.pop((node, direction), 0)
                for master, share in masters:
                    self.forces[master, direction] += share * force

    def keep_level(self, nodes, middle):
        """Makes these nodes rise and fall with the one in the middle."""
        if (middle, 2) in self.fixed:
            self.fixed |= {(node, 2) for node in nodes}
        else:
            self.equations += [[(node, 2, 1), (middle, 2, -1)] for node in sorted(nodes - {middle})]

    def shells(self, layers, offsets=None):
        lines, element = ["*NODE, NSET=NALL"], 0
        for (x, y, z), node in self.numbers.items():
            up, out = offsets[node] if offsets else (0, 0)
            lines.append(f"{node}, {x}, {y + up:.8f}, {z + out:.8f}")
        around = [(0, 0), (2, 0), (2, 2), (0, 2), (1, 0), (2, 1), (1, 2), (0, 1)]
        for number, (grid, thickness, fy) in enumerate(self.plates):
            lines.append(f"*ELEMENT, TYPE=S8R, ELSET=P{number}")
            for i in range(0, grid.shape[0] - 1, 2):
                for j in range(0, grid.shape[1] - 1, 2):
                    element += 1
                    lines.append(", ".join(map(str, [element, *(grid[i + p, j + q] for p, q in around)])))
            lines += [f"*MATERIAL, NAME=M{number}", "*ELASTIC", f"{E}, {NU}"]
            if "residual" in self.case:
                lines += ["*EXPANSION, TYPE=ORTHO", f"{0 if number else 1 / E:.6e}, 0., 0."]
            if layers == 1:
                lines += [f"*SHELL SECTION, ELSET=P{number}, MATERIAL=M{number}", f"{thickness:.4f}"]
            else:
                lines += ["*PLASTIC", f"{fy:.1f}, 0.", f"*SHELL SECTION, ELSET=P{number}, COMPOSITE"]
                lines += [f"{thickness / layers:.4f},, M{number}"] * layers
        for terms in self.equations:
            lines += equation(terms)
        return [*lines, "*BOUNDARY", *(f"{node}, {d}, {d}" for node, d in sorted(self.fixed))]

    def first_mode(self):
        shear = 20 * HW * self.case["tw"]
        lines = [*self.shells(1), "*STEP", "*BUCKLE", "4, 1e-4", "*CLOAD", *loads(self.forces, shear)]
        blocks = run("\n".join([*lines, "*NODE FILE, OUTPUT=2D", "U", "*END STEP", ""]))
        factor, mode = min(((t, v) for name, t, v in blocks if name == "DISP" and t > 0), key=lambda m: m[0])
        moves = np.array([mode[node][1:3] for node in self.numbers.values()])
        return factor * shear, dict(zip(self.numbers.values(), self.imperfection(moves), strict=True))

    def imperfection(self, moves):
        """Each node's initial movement up and out, from its movement in the first mode."""
        case, (x, y, _) = self.case, np.array(list(self.numbers)).T
        moves = moves / max(moves[:, 1], key=abs) * (1 if "twist" in case else [0, 1])
        if "flats" in case:
            w, stops = moves[self.web[::2] - 1, 1], [0, *case["flats"][0], HW]
            chords = [np.interp(self.ys, stops, np.interp(stops, self.ys, row)) for row in w]
            depths = np.diff(stops)[np.searchsorted(stops[1:-1], self.ys)]
            moves /= max(np.abs((w - chords) * HW / depths).max(), 1)
            bow = np.outer(np.sin(np.pi * x / case["a"]) * np.sin(np.pi * y / HW), [0, 1])
            moves = case["bow"] * (np.sign(np.vdot(moves, bow)) * moves + bow / 2)
            moves /= max(np.abs(moves).max(), 1)
        moves *= case.get("w0", W0)
        if "twist" in case:
            # The flange turns 1 in 50, the way that the mode turns it under the load or beside the greatest moment.
            grid, zs = self.top
            along, rows = self.xs / case["a"], grid[grid > 0] - 1
            lift = np.outer(np.sin(case["twist"] * np.pi * along), zs / 50)
            near = np.exp(-((case["twist"] * (along - (0.5 if "ss" in case else 1))) ** 2))
            moves[rows, 0] += np.sign((near[:, None] * lift)[grid > 0] @ moves[rows, 0]) * lift[grid > 0]
        return moves

    def heating(self):
        """A step that locks in the residual stress, while the brick floats. A degree is 1 MPa of compression."""
        lines = [
            "*INITIAL CONDITIONS, TYPE=TEMPERATURE",
            "NALL, 0.",
            "MOVED, 0.",
            f"{len(self.numbers) + 1}, 0.",
        ]
        lines += ["*STEP, NLGEOM", "*STATIC", "0.25, 1., 1e-3, 0.25", "*TEMPERATURE"]
        for (_, y, _), node in self.numbers.items():
            lines.append(f"{node}, {self.case['residual'] * (1 - 3 * (2 * y / HW - 1) ** 2):.6f}")
        return [*lines, "*END STEP"]

    def shears(self, offsets, fixed):
        """The shear at each increment. The forces `fixed` come on in the first half, while the steel is elastic."""
        tied, *moved = range(len(self.numbers) + 1, len(self.numbers) + 9)
        corners = [(x, y, z) for z in (0, 1) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))]
        lines = ["*NODE"]
        lines += [f"{tied + n}, {x * 1e3}, {y * 1e3}, {z * 1e3 + 2e3}" for n, (x, y, z) in enumerate(corners)]
        lines += self.shells(2, offsets)
        lines += ["*ELEMENT, TYPE=C3D8, ELSET=BRICK", ", ".join(map(str, [99_999, tied, *moved]))]
        lines += [
            "*MATERIAL, NAME=BRICK",
            "*ELASTIC",
            f"{E}, {NU}",
            "*SOLID SECTION, ELSET=BRICK, MATERIAL=BRICK",
        ]
        lines += [
            "*NSET, NSET=MOVED",
            ", ".join(map(str, moved)),
            "*BOUNDARY",
            "MOVED, 2, 3",
            f"{tied}, 2, 3",
        ]
        lines += equation([(tied, 1, 1), *((n, d, -f) for (n, d), f in self.forces.items())])
        lines += self.heating() if "residual" in self.case else []
        lines += (
            ["*AMPLITUDE, NAME=EARLY", "0., 0., 0.22, 0.6, 0.36, 0.88, 0.5, 1.", "1., 1."] if fixed else []
        )
        size = f"{1 / INCREMENTS:.5f}"
        lines += ["*STEP, NLGEOM, INC=200", "*STATIC", f"{size}, 1., 1e-4, {size}"]
        lines += ["*CLOAD, AMPLITUDE=EARLY", *loads(fixed, 1)] if fixed else []
        lines += ["*BOUNDARY", f"MOVED, 1, 1, {self.case['travel']}", "*NODE FILE", "RF", "*END STEP", ""]
        return [sum(v[n][0] for n in moved) for name, _, v in run("\n".join(lines)) if name == "FORC"]


def loads(forces, shear):
    return [f"{n}, {d}, {shear * f:.9e}" for (n, d), f in forces.items()]


def equation(terms):
    return ["*EQUATION", str(len(terms)), *(f"{n}, {d}, {c:.10f}" for n, d, c in terms)]


def handed_over(first, count):
    """The model of the loads that grow after the handover, and the fixed forces that they leave out."""
    case = first.case
    flanges, web = np.prod(case["top"]) * HW, case["tw"] * case["fyw"] * HW**2 / 4
    later, shear = Model(case, count, web / (web + 0.1 * flanges)), 0.9 * flanges / case["m_over_v"]
    return later, {place: shear * (first.forces.get(place, 0) - f) for place, f in later.forces.items()}


def analyse(name, count):
    case, start = CASES[name], os.times().children_user
    model = Model(case, count)
    critical, offsets = model.first_mode()
    model, fixed = handed_over(model, count) if case.get("handover") else (model, {})
    shears = [round(shear / 1e3, 1) for shear in model.shears(offsets, fixed)]
    seconds = round(os.times().children_user - start, 1)
    return {"critical": round(critical / 1e3, 1), "peak": max(shears), "seconds": seconds, "shears": shears}


def extrapolated(name, results):
    """The peak of an endless mesh, if the error of the last three goes as some power of the elements' size."""
    counts = np.array(MESHES[name][-3:], dtype=float)
    coarse, middle, fine = (results[f"{name}:{count:.0f}"]["peak"] for count in counts)

    def misfit(power):
        first, second = np.diff(counts**-power)
        return first / second - (middle - coarse) / (fine - middle)

    errors = counts ** -brentq(misfit, 0.5, 8)
    return fine - (middle - fine) * errors[2] / (errors[1] - errors[2])


def main(jobs):
    for job in jobs or [f"{name}:{count}" for name in CASES for count in MESHES[name]]:
        name, count = job.split(":")
        found = analyse(name, int(count))
        results = (json.loads(RESULTS.read_text()) if RESULTS.exists() else {}) | {job: found}
        lines = (f" {json.dumps(key)}: {json.dumps(value)}" for key, value in results.items())
        RESULTS.write_text("{\n" + ",\n".join(lines) + "\n}\n")
        print(job, found, flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])

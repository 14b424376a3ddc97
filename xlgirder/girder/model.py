"""A girder and its loads, as an engineer describes them. Nothing here knows of tables or files.

Every number is in the girder's own system of units, as on a calc sheet: positions in metres or feet, plate sizes in
millimetres or inches, and forces in kN or kip. A typed size therefore reaches the calc sheet unchanged. Loads and
deflections are positive downward, and moments are positive when they sag.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from xlgirder.calc import METRE, MPA, Method
from xlgirder.calc.entries import Entry, Flags, Numbers
from xlgirder.calc.units import System
from xlgirder.errors import InputError
from xlgirder.methods.codes.details.fillets import Welded, usual_steel, weakest

Flange = Literal["top", "bottom"]
FLANGES: tuple[Flange, Flange] = ("top", "bottom")
#: Where on the section a load is applied.
Level = Literal["top", "centre", "bottom"]
LEVELS: tuple[Level, Level, Level] = ("top", "centre", "bottom")
#: A bearing stiffener is a pair that carries a reaction or a load. "none" says that an end has no stiffener.
KINDS = ("bearing", "pair", "single", "none")
PERMANENT, VARIABLE = ("dead", "surfacing"), ("imposed", "roof", "snow", "wind")
#: Loads that already have their factors.
DESIGN = "design"
#: The most that one girder may have.
LIMITS = {"spans": 50, "sections": 500, "loads": 1000, "stiffeners": 2000, "restraints": 2000}
LIMITS |= {"vehicles": 10, "axles": 40}

_TURNED = (("bf", "bf_t"), ("tf", "tf_t"), ("fyf", "fyf_t"), ("Mpf", "Mpf_t"))
#: The entries that hold the depths of the longitudinal flats, in order from the top of the web.
DEPTHS = ("y1", "y2", "y3", "y4")


def size(entries: Mapping[str, Entry], *names: str) -> float:
    """Return the value of the first of `names` that is a number in `entries`, or zero if none is.

    `size(entries, "tf_t", "tf")` is the bottom flange's thickness, or the top flange's if that is blank.
    """
    return next((x for x in map(entries.get, names) if isinstance(x, float | int)), 0.0)


def taken_by(method: Method, entries: Mapping[str, Entry]) -> dict[str, Entry]:
    """Return a copy of a dict of named inputs, without those that this method of checking does not accept."""
    return {name: value for name, value in entries.items() if name in method.inputs}


def listed(positions: Iterable[float]) -> str:
    """Return positions as text for a message, with commas between them."""
    return ", ".join(f"{round(x, 6) + 0.0:.10g}" for x in positions)


def refuse_too_many(what: str, count: int) -> None:
    """Raise InputError if `count` is above the limit in `LIMITS` for `what`, such as "spans"."""
    if count > LIMITS[what]:
        raise InputError(
            f"The girder has {count:,} {what}, and may have no more than {LIMITS[what]:,}. Check their positions "
            "and spacing, or check the girder in parts."
        )


class Grade(NamedTuple):
    """A steel grade: its name, and its yield stresses in MPa, each for plates up to the matching thickness in mm."""

    name: str
    thicknesses: tuple[float, ...]
    stresses: tuple[float, ...]


class Plates(NamedTuple):
    """The sizes of a section's three plates."""

    hw: float
    tw: float
    bf_top: float
    tf_top: float
    bf_bot: float
    tf_bot: float


@dataclass(frozen=True, eq=False)
class Section:
    """One cross-section of a girder. `entries` is a dict from the name of each input, such as "hw", to its value.

    In it, bf, tf and fyf belong to the top flange, and bf_t, tf_t and fyf_t to the bottom one.
    """

    entries: dict[str, Entry]
    #: The inputs in which it differs from the girder's other sections, such as "tf = 30".
    apart: str = ""
    #: Notes on how it was read, such as the yield stress that its grade gave.
    notes: Sequence[str] = ()
    #: The web's grade, as pairs of a greatest thickness and its yield stress. Stiffeners are cut from that steel.
    steel: tuple[tuple[float, float], ...] = ()
    #: The web's grade again, as pairs of a greatest thickness and the properties that a weld's strength takes.
    tensile: tuple[tuple[float, Welded], ...] = ()
    #: Those properties for the plate that makes the weakest weld, among the plates that have a grade.
    welded: Welded | None = None
    #: The grade behind each of fyw, fyf and fyf_t, where the stress came from one.
    grades: Mapping[str, Grade] = field(default_factory=dict)

    @cached_property
    def plates(self) -> Plates:
        """The sizes of the web and flanges. A blank size of the bottom flange is that of the top flange."""
        given = self.entries
        top = size(given, "bf"), size(given, "tf")
        bottom = size(given, "bf_t", "bf"), size(given, "tf_t", "tf")
        return Plates(size(given, "hw"), size(given, "tw"), *top, *bottom)

    @cached_property
    def _turned_over(self) -> dict[str, Entry]:
        """The inputs of the section turned upside down, as it is checked under a hogging moment."""
        given, turned = self.entries, dict(self.entries)
        for top, bottom in _TURNED:
            if given.get(bottom) is not None:
                if given.get(top) is None:
                    raise InputError(
                        f"The bottom flange has a value ({bottom}) that the top flange lacks. Give {top} too, "
                        "since either flange may be in compression."
                    )
                turned[top], turned[bottom] = given[bottom], given[top]
        from_below = [round(self.plates.hw - y, 9) for y in reversed(self.levels)]
        return turned | dict(zip((y for y in DEPTHS if given.get(y) is not None), from_below, strict=True))

    @cached_property
    def levels(self) -> list[float]:
        """The depth of each longitudinal flat below the top of the web."""
        return [size(self.entries, y) for y in DEPTHS if self.entries.get(y) is not None]

    @property
    def flats_area(self) -> float:
        """The total cross-sectional area of the section's longitudinal stiffeners."""
        sides = 2 if self.entries.get("long_sides") == "pair" else 1
        return len(self.levels) * sides * size(self.entries, "long_h") * size(self.entries, "long_t")

    def under(self, hogging: bool) -> dict[str, Entry]:
        """Return the section's dict of inputs, with bf, tf and fyf for the flange that is in compression.

        That is the top flange, or the bottom one if `hogging`, for which the section is turned upside down.
        """
        return self._turned_over if hogging else self.entries

    @property
    def symmetric(self) -> bool:
        """Whether the section is the same upside down, so that one check serves for sagging and hogging."""
        return self._turned_over == self.entries

    @property
    def overall_depth(self) -> float:
        return self.plates.hw + self.plates.tf_top + self.plates.tf_bot

    @property
    def in_words(self) -> str:
        """The section's plates as an engineer writes them, such as "web 1400 × 10, flanges 450 × 30"."""
        hw, tw, *sizes = self.plates
        top, bottom = (f"{b:g} × {t:g}" for b, t in (sizes[:2], sizes[2:]))
        flanges = f"flanges {top}" if top == bottom else f"top flange {top}, bottom flange {bottom}"
        words = f"web {hw:g} × {tw:g}" + (f", {flanges}" if all(sizes) else "")
        if self.levels:
            flat = f"{size(self.entries, 'long_h'):g} × {size(self.entries, 'long_t'):g}"
            words += f", longitudinal flats {flat} at y = {' and '.join(f'{y:g}' for y in self.levels)}"
        return words


class Segment(NamedTuple):
    """A length of the girder, with the index of its cross-section in `Girder.sections`.

    Two segments overlap where a table of forces does not show exactly where the section changes.
    """

    start: float
    end: float
    section: int


class Support(NamedTuple):
    """A support under the bottom flange. It also holds both flanges sideways."""

    x: float
    #: The length of its stiff bearing.
    length: float | None = None
    #: The greatest design reaction, where it is given beside a table of forces.
    reaction: float | None = None
    #: Whether it also stops the girder from rotating.
    fixed: bool = False


class Restraint(NamedTuple):
    """A lateral restraint of one flange or both: at one place, or all the way from `start` to `end`."""

    start: float
    end: float
    flanges: tuple[Flange, ...] = FLANGES


class Stiffener(NamedTuple):
    """A transverse stiffener at `x`, with outstand `bt` and thickness `tp`.

    `kind` is "bearing", "pair", "single", or "none" for an end that has no stiffener. If it is blank, the stiffener is
    a bearing pair under a reaction or load, and elsewhere is the stiffener that the section's inputs describe.
    """

    x: float
    kind: str = ""
    bt: float | None = None
    tp: float | None = None
    fys: float | None = None
    clip: float | None = None
    #: The leg of the fillets that join it to the web.
    weld: float | None = None
    #: Whether xlgirder chose its position, and whether xlgirder chose its size.
    proposed: bool = False
    sized: bool = False

    @property
    def plate(self) -> dict[str, Entry]:
        """A dict of the inputs given for this stiffener's plate: outstand, thickness, yield stress, and single or pair.

        They replace the section's inputs of the same names. It is empty for a bearing stiffener with no size.
        """
        sides = {"bearing": "pair", "pair": "pair", "single": "single"}.get(self.kind)
        if self.kind == "bearing" and self.bt is None:
            return {}
        own: dict[str, Entry] = {"bt": self.bt, "tp": self.tp, "fys": self.fys, "stiffener": sides}
        return {name: value for name, value in own.items() if value is not None}

    @property
    def joint(self) -> dict[str, Entry]:
        """A dict of the inputs given for this stiffener's welds: its clipped corner's width and the fillets' leg."""
        own = {"clip": self.clip, "stiffener_weld": self.weld}
        return {name: value for name, value in own.items() if value is not None}


@dataclass(frozen=True, eq=False)
class Girder:
    """A straight plate girder without its loads, and the design code or research method that checks it.

    Raises InputError if it has too many spans, stiffeners or restraints.
    """

    method: Method
    system: System
    sections: Sequence[Section]
    #: The segments cover the girder from end to end, and so give its overhangs.
    segments: Sequence[Segment]
    #: In order along the girder, as are the hinges.
    supports: Sequence[Support]
    hinges: Sequence[float] = ()
    #: None means that the restraints are not described, so that there is no buckling analysis.
    restraints: Sequence[Restraint] | None = None
    stiffeners: Sequence[Stiffener] = ()
    #: Inputs of the checks of bearings, welds and bridges that hold all along the girder.
    options: Mapping[str, Entry] = field(default_factory=dict)
    #: 360 allows a deflection of 1/360 of each span under variable loads.
    deflection_limit: float | None = None
    #: The greatest overall depth that is allowed.
    max_depth: float | None = None

    def __post_init__(self) -> None:
        refuse_too_many("spans", len(self.supports) - 1)
        refuse_too_many("stiffeners", len(self.stiffeners))
        refuse_too_many("restraints", len(self.restraints or ()))

    @cached_property
    def start(self) -> float:
        return min(segment.start for segment in self.segments)

    @cached_property
    def end(self) -> float:
        return max(segment.end for segment in self.segments)

    @property
    def unit(self) -> str:
        """The name of the unit of positions along the girder: "m" or "ft"."""
        return METRE.label(self.system)

    @property
    def per_position(self) -> float:
        """The factor from a position to a plate size: 1000 mm in a metre, or 12 inches in a foot."""
        return METRE.scale(self.system)

    @cached_property
    def depth(self) -> float:
        """The least depth of the web, in metres or feet."""
        return min(section.plates.hw for section in self.sections) / self.per_position

    @cached_property
    def spans(self) -> list[tuple[float, float]]:
        """A list with the (start, end) position of each span and overhang, from left to right."""
        return list(pairwise(sorted({self.start, self.end, *(support.x for support in self.supports)})))

    @cached_property
    def pieces(self) -> list[tuple[float, float]]:
        """The start and end of each continuous length of the girder, between its hinges and its ends."""
        return list(pairwise([self.start, *self.hinges, self.end]))

    @cached_property
    def landmarks(self) -> Numbers:
        """The position of every support, hinge, stiffener, end of a restraint and end of a section, in order."""
        places = [x for segment in self.segments for x in segment[:2]]
        places += [x for restraint in self.restraints or () for x in restraint[:2]]
        places += [support.x for support in self.supports] + [stiffener.x for stiffener in self.stiffeners]
        return np.unique([*places, *self.hinges])

    def present(self, x: Numbers) -> Flags:
        """Return a boolean array (section, interval) that says which cross-sections occur in each interval.

        The intervals lie between consecutive positions in `x`.
        """
        middles = (x[:-1] + x[1:]) / 2
        found = np.zeros((len(self.sections), len(middles)), dtype=bool)
        for start, end, section in self.segments:
            found[section, np.searchsorted(middles, start) : np.searchsorted(middles, end)] = True
        return found

    def section_at(self, x: float) -> int:
        """Return the index in `sections` of the cross-section at the position `x`.

        Where two sections meet, it is the one with the shallower web, or else the thinner web, or else the narrower or
        thinner flange.
        """
        here = (segment.section for segment in self.segments if segment.start <= x <= segment.end)
        return min(here, key=lambda number: self.sections[number].plates, default=self.segments[0].section)

    @property
    def is_a_bridge(self) -> bool:
        """Whether a bridge's limits apply: the code is AASHTO, the factors are for bridges, or `bridge` is given."""
        by_factors = any(section.entries.get("factors") == "bridges" for section in self.sections)
        return self.method.name == "aashto" or by_factors or self.options.get("bridge") is not None

    def holds(self, flange: Flange, start: float, end: float) -> bool:
        """Return whether one restraint holds the flange sideways all the way between two positions."""
        return any(
            flange in one.flanges and one.start <= start and end <= one.end for one in self.restraints or ()
        )

    def entries(self, method: Method, section: int, hogging: bool = False) -> dict[str, Entry]:
        """Return a dict of the inputs for `method`, from one cross-section and the options of the whole girder.

        `section` is an index in `sections`, and its values override the options. With `hogging`, the section is turned
        over, so that bf and tf are those of the bottom flange.
        """
        given = self.sections[section]
        found = {**self.options, **{name: x for name, x in given.under(hogging).items() if x is not None}}
        if given.welded and "weld" in method.inputs:
            found |= self._weld_steel(found, [given.welded], "fyw", "fyf", "fyf_t")
        return taken_by(method, found)

    def _weld_steel(
        self, given: Mapping[str, Entry], graded: Sequence[Welded], *stresses: str
    ) -> dict[str, Entry]:
        """Return a dict of EN 1993's weld inputs fu and beta_w, if the plates' grades are weaker than the default.

        It is otherwise empty, as it is under other codes, and it omits any value that is already in `given`. `graded`
        holds the grades' properties, and `stresses` names the yield stresses of the plates that are joined.
        """
        factor = MPA.factor(self.system)
        usual = usual_steel(factor * min(filter(None, (size(given, name) for name in stresses))))
        plate = weakest([usual, *graded])
        if plate == usual or self.method.name != "en1993":
            return {}
        own = {"fu": plate.fu / factor, "beta_w": plate.beta_w}
        return {name: value for name, value in own.items() if given.get(name) is None}

    def stiffener_entries(self, section: int, plate: Mapping[str, Entry]) -> dict[str, Entry]:
        """Return the dict `plate` of a stiffener's inputs, with its yield stress and weld strength added if needed.

        A stiffener is cut from the web's grade of steel, which may be weaker at the stiffener's thickness. A strength
        is added only where it is below the value that would otherwise be used.
        """
        given, own = self.sections[section], self._with_yield_stress(section, plate)
        if not given.tensile:
            return own
        known = {**self.options, **{name: x for name, x in given.entries.items() if x is not None}, **own}
        thickest = max(size(known, "tw"), size(known, "tp"))
        graded = next(one for most, one in given.tensile if thickest <= most * (1 + 1e-9))
        return own | self._weld_steel(known, [graded], "fyw", "fys")

    def _with_yield_stress(self, section: int, plate: Mapping[str, Entry]) -> dict[str, Entry]:
        given = self.sections[section]
        if "tp" not in plate or "fys" in plate or not given.steel:
            return dict(plate)
        fys = next((fy for most, fy in given.steel if size(plate, "tp") <= most * (1 + 1e-9)), None)
        if fys is None:
            raise InputError(
                f"The web's grade has no yield stress for a stiffener {plate['tp']:g} thick. Give the stiffener's "
                "yield stress (fys)."
            )
        return {**plate, "fys": fys} if fys < size(given.entries, "fys", "fyw") else dict(plate)


class Load(NamedTuple):
    """One load: a force or a moment at `x`, or a line load from `x` to `to`.

    It is unfactored, unless its action is "design".
    """

    #: One of `PERMANENT` or `VARIABLE`, or `DESIGN`.
    action: str
    x: float
    to: float | None = None
    force: float = 0.0
    #: The line load at `x` and at `to`, in kN/m or kip/ft.
    w: float = 0.0
    w_end: float = 0.0
    #: Positive if it turns clockwise, with x running to the right.
    moment: float = 0.0
    #: The length of the stiff bearing under a force.
    length: float | None = None
    level: Level = "top"
    #: The name of one of several cases of a variable action that exclude each other, such as "uplift".
    case: str = ""


class Rail(NamedTuple):
    """A crane's rail, which lies loose or clamped on the top flange."""

    height: float
    #: The second moment of area of the worn rail, in mm⁴ or in⁴, and the width of its foot.
    inertia: float | None = None
    foot: float = 0.0


class Vehicle(NamedTuple):
    """A train of axles that crosses the girder on its top flange, in either direction. Loads are characteristic."""

    name: str
    #: The force of each axle on this girder before `factor`, and the distance from each axle to the next.
    axles: tuple[float, ...] = ()
    gaps: tuple[float, ...] = ()
    #: A factor on the whole vehicle, such as this girder's share of a lane.
    factor: float = 1.0
    #: The sideways force of each wheel.
    lateral: float = 0.0
    #: The length of the stiff bearing under each wheel.
    length: float | None = None
    #: The number of times that it crosses in the girder's life.
    cycles: float | None = None
    rail: Rail | None = None
    #: A factor on the axles for strength and fatigue, but not for deflection.
    dynamic: float = 1.0
    #: "HL-93", "LM1" or "FLM3" for a code's load model, which has axles of its own.
    standard: str = ""
    #: 600 allows the top flange to deflect sideways by 1/600 of the span.
    lateral_limit: float | None = None

    @property
    def on_flange(self) -> bool:
        """Whether the wheels press directly on the flange, as they do if a bearing length or a rail is given."""
        return self.length is not None or self.rail is not None


@dataclass(frozen=True)
class Loading:
    """A girder's loads and vehicles, and the choices that decide how they are combined.

    Raises InputError if there are too many loads or vehicles.
    """

    loads: Sequence[Load]
    self_weight: bool = True
    #: "" for the values that the Eurocodes recommend, or "UK".
    annex: str = ""
    #: EN 1990's "6.10", or "6.10ab" for the worse of 6.10a and 6.10b.
    expression: str = "6.10"
    #: EN 1990's category of the imposed load, from "A" to "G".
    category: str = "B"
    #: Whether snow takes EN 1990's factors for Nordic sites and those above 1000 m.
    high_snow: bool = False
    #: The edition of ASCE 7: "7-22" or "7-16".
    asce: str = "7-22"
    #: One vehicle is on the girder at a time.
    vehicles: Sequence[Vehicle] = ()

    def __post_init__(self) -> None:
        refuse_too_many("loads", len(self.loads))
        refuse_too_many("vehicles", len(self.vehicles))

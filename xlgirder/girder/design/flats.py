"""Chooses the lightest flat bars that pass, for the transverse stiffeners that have no size."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from xlgirder.calc.entries import Flags, Numbers
from xlgirder.girder.checks.bearings import Bearing, bearings
from xlgirder.girder.checks.layout import Layout
from xlgirder.girder.checks.panels import webs
from xlgirder.girder.checks.workings import Working, governing
from xlgirder.girder.design.replay import HOLDS, each_with
from xlgirder.girder.model import Girder, Stiffener, size

#: A stiffener's outstand and thickness, with None for a size that is to be chosen.
Partial = tuple[float | None, float | None]


class Flats(NamedTuple):
    """The flat bars in stock for stiffeners: outstands in multiples of `step`, with any of `thicknesses`."""

    step: float
    thicknesses: Sequence[float]
    #: A stiffener takes the size of another, if that passes and is no more than this many times as heavy.
    shared: float = 1.0
    #: Whether all but the bearing stiffeners have one size.
    one_size: bool = True


USUAL = {
    "SI": Flats(10.0, (8.0, 10.0, 12.0, 15.0, 20.0, 25.0, 30.0, 35.0, 40.0)),
    "US": Flats(0.5, (0.375, 0.5, 0.625, 0.75, 0.875, 1.0, 1.25, 1.5)),
}
#: The range of outstands that is tried, in millimetres and inches. It is extended if the flanges have room for more.
_OUTSTANDS = {"SI": (50.0, 350.0), "US": (2.5, 14.0)}
_SIDES = ("single", "pair")


def room(girder: Girder, section: int) -> float:
    """Return the greatest outstand of a stiffener that stays within both flanges of the section with this number."""
    plates = girder.sections[section].plates
    return (min(plates.bf_top, plates.bf_bot) - plates.tw) / 2


class Sized(NamedTuple):
    """A girder's stiffeners after flat bars have been chosen for them. Any that no bar suits still has no size."""

    stiffeners: list[Stiffener]
    #: The least outstand that passes, by the position of each stiffener that was to be sized. It is infinite if no
    #: flat passes, and 0 if the user's own outstand does.
    outstands: dict[float, float]

    @property
    def unfitted(self) -> list[float]:
        """The positions of the stiffeners for which no flat passes and fits within the flanges."""
        return [one.x for one in self.stiffeners if one.x in self.outstands and one.bt is None]


class _Sizer:
    """Finds which flat bars in stock pass as each of a girder's transverse stiffeners, and chooses among them.

    A bar may be on one side of the web or on both. It is at least four times as wide as it is thick, unless the user
    gave one of its sizes.
    """

    def __init__(self, layout: Layout, stock: Flats, partial: Mapping[float, Partial]) -> None:
        self._layout, self._girder, self._partial, self._stock = layout, layout.girder, partial, stock
        girder, (least, most) = layout.girder, _OUTSTANDS[layout.girder.system]
        most = max(most, *(room(girder, at) for at in range(len(girder.sections))))
        widths = (stock.step * np.arange(np.ceil(least / stock.step), most // stock.step + 1)).tolist()
        thickest = min((one.steel[-1][0] for one in girder.sections if one.steel), default=np.inf)
        thicknesses = [t for t in stock.thicknesses if t <= thickest]
        flats = {(b, t) for b in widths for t in thicknesses if b >= 4 * t} or {(widths[-1], thicknesses[0])}
        for bt, tp in (one for one in partial.values() if any(one)):
            flats |= {(b, t) for b in ([bt] if bt else widths) for t in ([tp] if tp else thicknesses)}
        self._bt, self._tp = np.array(sorted(flats, key=lambda flat: (flat[0] * flat[1], -flat[0]))).T
        self._in_stock = np.isin(self._bt, widths), np.isin(self._tp, thicknesses)
        panels = governing(webs(layout), layout.effects.names, girder.system)
        self._webs = [one for one in panels if "stiffener" not in one.elsewhere]
        self.outstands: dict[float, float] = {}

    def _workings(self, stiffener: Stiffener, forces: Sequence[Bearing]) -> list[Working]:
        """Return the inputs of each calc sheet that checks this transverse stiffener's plate.

        They are those of the web panels beside it and, for a bearing stiffener, those of the reactions or loads on
        it.
        """
        details, names = self._layout.details, self._layout.effects.names
        own = (one for one in forces if one.stiffened and one.stiffener == stiffener)
        trials = [rows for one in own for rows in one.on_stiffener(stiffener)]
        columns = [rows for rows in trials if details and rows.method is details.bearing]
        found = [rows.working(row, names) for rows in columns for row in range(len(rows.at))]
        return found + [one for one in self._webs if stiffener.x in (one.place.start, one.place.end)]

    def _varied(self, section: int, fys: float | None) -> dict[str, Numbers]:
        """Return a dict of three arrays: the outstand bt, thickness tp and yield stress fys of each flat bar to try.

        The yield stress is `fys` if that is given, and otherwise that of the section's steel at the bar's thickness.
        """
        given = self._girder.sections[section]
        usual = size(given.entries, "fys", "fyw")
        steps = np.searchsorted([most * HOLDS for most, _ in given.steel], self._tp)
        graded = np.minimum(np.array([*(fy for _, fy in given.steel), usual])[steps], usual)
        return {"bt": self._bt, "tp": self._tp, "fys": np.full(len(graded), fys) if fys else graded}

    def _sides(self, stiffener: Stiffener) -> list[str]:
        if stiffener.kind:
            return ["single" if stiffener.kind == "single" else "pair"]
        return ["pair"] if self._girder.sections[0].entries.get("stiffener") == "pair" else [*_SIDES]

    def passing(self, stiffeners: Sequence[Stiffener]) -> list[Flags]:
        """Return a boolean array for each stiffener, true for the flat bars that pass and fit within the flanges.

        It has a column for each bar. Its first row is for a bar on one side of the web, and its second for a pair.
        The least outstand that passes is also recorded in `outstands`.
        """
        forces = bearings(self._layout)
        own = [self._workings(one, forces) for one in stiffeners]
        asked = {
            (id(working), sides, one.fys): working._replace(entries=working.entries | {"stiffener": sides})
            for one, workings in zip(stiffeners, own, strict=True)
            for working in workings
            for sides in self._sides(one)
        }
        varied = [self._varied(working.section, fys) for (*_, fys), working in asked.items()]
        used = each_with(
            list(asked.values()), varied, lambda name: name.startswith("stiffener"), self._girder.system
        )
        holds, found = {key: ratio <= HOLDS for key, ratio in zip(asked, used, strict=True)}, []
        for one, workings in zip(stiffeners, own, strict=True):
            bt, tp = self._partial.get(one.x, (None, None))
            allowed = (self._bt == bt if bt else self._in_stock[0]) & (
                self._tp == tp if tp else self._in_stock[1]
            )
            ok = np.zeros((len(_SIDES), len(self._bt)), dtype=bool)
            for sides in self._sides(one):
                met = [holds[id(working), sides, one.fys] for working in workings]
                ok[_SIDES.index(sides)] = np.all([allowed, *met], axis=0)
            self.outstands[one.x] = (
                0.0 if bt and ok.any() else float(self._bt[ok.any(axis=0)].min(initial=np.inf))
            )
            sections = [working.section for working in workings] or [self._girder.section_at(one.x)]
            found.append(ok & (self._bt <= (bt or min(room(self._girder, section) for section in sections))))
        return found

    def _cut(self, stiffener: Stiffener, sides: int, flat: int) -> Stiffener:
        bt, tp = float(self._bt[flat]), float(self._tp[flat])
        return stiffener._replace(kind=stiffener.kind or _SIDES[sides], bt=bt, tp=tp, sized=True)

    def each_its_own(self, stiffeners: Sequence[Stiffener], passing: Sequence[Flags]) -> Iterator[Stiffener]:
        """Yield each stiffener with the lightest flat bar that passes, skipping a stiffener for which none does.

        To keep the sizes few, a stiffener takes a bar that is already in use if that passes and weighs little more.
        """
        masses, used = np.outer([1, 2], self._bt * self._tp), list[tuple[int, int]]()
        options = [
            (one, np.where(ok, masses, np.inf))
            for one, ok in zip(stiffeners, passing, strict=True)
            if ok.any()
        ]
        for stiffener, own in sorted(options, key=lambda pair: -pair[1].min()):
            near = [at for at in used if own[at] <= self._stock.shared * own.min()]
            used.append(min(near, key=own.__getitem__, default=divmod(int(own.argmin()), len(self._bt))))
            yield self._cut(stiffener, *used[-1])

    def one_for_all(self, stiffeners: Sequence[Stiffener], passing: Sequence[Flags]) -> Iterator[Stiffener]:
        """Yield the stiffeners with one size of flat bar for each kind: the lightest that passes at all of that kind.

        The kinds are single, pair and blank. A blank kind becomes a pair only if no single flat will do. A kind is
        left out if no one bar passes at all of its stiffeners.
        """
        for kind in dict.fromkeys(one.kind for one in stiffeners):
            alike = {one: ok for one, ok in zip(stiffeners, passing, strict=True) if one.kind == kind}
            if (ok := np.all(list(alike.values()), axis=0)).any():
                yield from (self._cut(one, *divmod(int(ok.argmax()), len(self._bt))) for one in alike)


def sized(layout: Layout, stock: Flats, partial: Mapping[float, Partial] | None = None) -> Sized:
    """Return the girder's stiffeners, with a flat bar from `stock` for each that has no size, if any bar passes.

    `partial` is a dict from position to outstand and thickness, with None for a size to choose. If it is given, only
    those stiffeners are sized. If a section's inputs give a stiffener's size, only the bearing stiffeners are sized.
    A research method sizes none.
    """
    girder, found = layout.girder, {one.x: one for one in layout.stiffeners}
    blank = [one for one in found.values() if one.bt is None and one.kind != "none"]
    blank = [one for one in blank if partial is None or one.x in partial]
    if any(section.entries.get("bt") for section in girder.sections):
        blank = [one for one in blank if one.kind == "bearing"]
    if not layout.details or not blank:
        return Sized(list(found.values()), {})
    sizer = _Sizer(layout, stock, partial or {})
    passing = dict(zip(blank, sizer.passing(blank), strict=True))
    for bearing in (True, False):
        own = [one for one in blank if (one.kind == "bearing") == bearing]
        choose = sizer.one_for_all if stock.one_size and not bearing else sizer.each_its_own
        found |= {one.x: one for one in choose(own, [passing[one] for one in own])}
    return Sized(list(found.values()), sizer.outstands)

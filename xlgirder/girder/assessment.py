"""Runs every check of a girder, and gives the verdict, the warnings and the list of what was not checked."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property

from xlgirder.calc import KN, MM
from xlgirder.calc.checks import NOT_CHECKED
from xlgirder.calc.plan import Plan
from xlgirder.girder import steel
from xlgirder.girder.checks import checks_of, line_loads
from xlgirder.girder.checks.fatigue import beyond_fatigue
from xlgirder.girder.checks.lateral import stability
from xlgirder.girder.checks.layout import Layout, completed, stiffener_under
from xlgirder.girder.checks.limits import DEFLECTION
from xlgirder.girder.checks.panels import BUCKLING
from xlgirder.girder.checks.workings import (
    Finding,
    Place,
    Trials,
    Worked,
    columns,
    findings,
    governing,
    left_out,
    work,
)
from xlgirder.girder.effects import Effects
from xlgirder.girder.model import Girder, listed, size
from xlgirder.sizing.search import SPACING

#: Entries in a panel method's "not checked" list that a girder's verdict does not repeat, since the girder either
#: checks them or lists them itself. The second group holds only under a design code.
_ANSWERED = ("fatigue", "axial force", DEFLECTION)
_ANSWERED_BY_DETAILS = ("bearings and concentrated loads", "welds", "shear lag", BUCKLING)
#: Checks that are listed when an input is missing but do not fail `--strict`, each with the reason to show.
_OPTIONAL = {"stiffener welds": "no leg is given", "longitudinal stiffeners": "their sizes are not given"}
#: More such checks, which hold only where the forces were worked out from loads and not read from a table.
_NOT_FROM_LOADS = {"fatigue shear": "there is no fatigue vehicle"}
#: The words to show in place of the key of a missing input.
_IN_WORDS = {
    "Lb": "the restraints",
    "weld": "the weld's leg",
    "stiffener_weld": "their leg",
    "zg": "the loads' height, zg",
}
#: A girder whose utilisation is below this everywhere probably has its forces in the wrong unit.
_IDLE = 0.02
_KINDS = ("panel", "length", "support", "load", "span", "girder")


class Assessment:
    """The checks and the verdict of a whole girder under the forces in `effects`.

    `findings` has the result of each check at each place, and everything else follows from that list. Raises
    InputError if the method refuses the inputs of some panel, support or other place.
    """

    def __init__(self, girder: Girder, effects: Effects) -> None:
        self.girder, self.effects = girder, effects
        #: The given stiffeners, and those that the ends and hinges imply.
        self.stiffeners = completed(girder, effects, girder.stiffeners)
        self.layout = layout = Layout(girder, effects, self.stiffeners)
        #: The buckling analysis, where lateral buckling is checked.
        self.stability = stability(layout)
        asked = [one for check in checks_of(girder.method.name) for one in check(layout)]
        trials = (one for one in asked if isinstance(one, Trials))
        self.worked = work(list(governing(trials, effects.names, girder.system)), girder.system)
        found = [
            *findings(self.worked),
            *(one for one in asked if isinstance(one, Finding)),
            *self._left_out(),
        ]
        places = sorted(
            {one.place for one in found} | {one.working.place for one in self.worked},
            key=lambda place: (_KINDS.index(place.kind), len(place.name), place.name),
        )
        #: The panels, the lengths between restraints, the supports, the loads and the spans.
        self.places = [place for place in places if place.kind != "girder"]
        order = {place: at for at, place in enumerate(places)}
        #: The result of each check at each place, in the order of `places`.
        self.findings = sorted(found, key=lambda finding: order[finding.place])

    def _left_out(self) -> Iterator[Finding]:
        """Yield a "not checked" result for each check of the whole girder that lacks an input or a design code."""
        effects, details, whole = self.effects, self.layout.details, self.layout.whole
        if not effects.has_moments:
            yield left_out(whole, "bending", "the moments")
        yield from (left_out(whole, name, needs) for name, needs in effects.notes.lacking)
        if not details and self.girder.restraints is not None:
            yield left_out(whole, "the given restraints", "a design code")
        checked = details.service.inputs if details and details.service else {}
        for name in effects.service:
            if name not in checked and not effects.analysis:
                yield left_out(whole, f"the load {name}", "a code that checks it")

    @cached_property
    def status(self) -> str:
        """The verdict: FAIL if any check fails, NO LOAD if no check has any demand, and otherwise PASS."""
        if any(finding.check.status == "FAIL" for finding in self.findings):
            return "FAIL"
        loaded = any(one.status == "PASS" and one.utilisation for one in self.worked)
        return "PASS" if loaded else "NO LOAD"

    @cached_property
    def governing(self) -> list[Finding]:
        """A list with the worst result of each kind of check, such as shear or bending, anywhere along the girder.

        A check that was not done at some place also has an entry for the first such place. Those entries come last.
        """
        worst: dict[tuple[str, bool], Finding] = {}
        for finding in self.findings:
            key = finding.check.name, finding.check.status == NOT_CHECKED
            if key not in worst or finding.severity > worst[key].severity:
                worst[key] = finding
        return sorted(worst.values(), key=lambda one: (one.check.status == NOT_CHECKED, one.rule))

    @cached_property
    def by_place(self) -> dict[Place, list[Finding]]:
        """A dict from each panel, length between restraints, support, load and span to the results of its checks.

        Checks of the girder as a whole are left out.
        """
        found: dict[Place, list[Finding]] = {place: [] for place in self.places}
        for finding in self.findings:
            if finding.place in found:
                found[finding.place].append(finding)
        return found

    @cached_property
    def worst(self) -> Finding | None:
        """The result of the check that governs the girder, or None if no check of strength or deflection was done."""
        return worst_of(self.findings)

    @property
    def utilisation(self) -> float:
        """The utilisation of the check that governs the girder, or 0 if there is none.

        It may be infinite or NaN where a check fails without a finite ratio.
        """
        return self.worst.check.utilisation if self.worst else 0.0

    @property
    def buckling_factor(self) -> float | None:
        """The least factor on any load case at which the girder buckles sideways elastically.

        It is infinite if nothing can buckle, and None if there was no buckling analysis.
        """
        return float(self.stability.factors.min()) if self.stability else None

    @cached_property
    def mass(self) -> float:
        """The mass of the plates and of the stiffeners that have a size, in kg or lb."""
        return steel.mass(self.girder, self.stiffeners)

    @cached_property
    def _lacking(self) -> dict[str, bool]:
        """A dict from each check that lacks an input, in words, to whether that omission makes `--strict` fail.

        A key is a text such as "lateral buckling (give the restraints)". A few checks are optional, and have False.
        """
        optional = _OPTIONAL | _NOT_FROM_LOADS if self.effects.analysis else _OPTIONAL
        found = {}
        for one in self.findings:
            if one.check.status != NOT_CHECKED:
                continue
            name = one.check.name
            reason = f"({optional[name]})" if name in optional else wanted(one)
            found[f"{name} {reason}".strip()] = name not in optional
        return found

    def lacks_input(self, finding: Finding) -> bool:
        """Return whether this check was left undone for want of an input, and is not one of the optional checks.

        Such an omission makes a PASS incomplete, and makes the command fail under `--strict`.
        """
        return (
            finding.check.status == NOT_CHECKED
            and f"{finding.check.name} {wanted(finding)}".strip() in self.skipped
        )

    @cached_property
    def skipped(self) -> list[str]:
        """A text for each check that lacks an input, such as "lateral buckling (give the restraints)".

        Optional checks are left out. Any entry makes a PASS incomplete, and makes the command fail under `--strict`.
        """
        return [text for text, strict in self._lacking.items() if strict]

    def _line_loaded(self, share: float) -> str:
        """Return the names of the panels whose unchecked line load exceeds `share` of the web's buckling load."""
        pairs = zip(self.layout.panels, line_loads.unchecked(self.layout), strict=True)
        return ", ".join(place.name for place, ratio in pairs if ratio > share)

    def _outside(self) -> Iterator[str]:
        """Yield the name of each thing that may matter for this girder but that the program does not check.

        Examples are "splices" and "composite action". Checks that only lack an input are listed separately.
        """
        girder, effects = self.girder, self.effects
        answered = {*_ANSWERED, *(_ANSWERED_BY_DETAILS if self.layout.details else ())}
        has_rules = any(check.name.startswith("longitudinal") for check in girder.method.checks)
        if any(section.levels for section in girder.sections) and not has_rules:
            yield "longitudinal stiffeners"
        yield from (name for name in girder.method.not_checked if name not in answered)
        if {*girder.hinges} - {support.x for support in girder.supports}:
            yield "connections at hinges"
        yield from effects.notes.outside
        if girder.method.name == "aashto" and "M_ser" not in effects.service:
            yield "bend buckling of the web under Service II"
        if len({section.plates.hw for section in girder.sections}) > 1:
            yield "the forces of a sloping flange, where the web's depth changes"
        if panels := self._line_loaded(line_loads.HEAVY):
            yield f"buckling of the web under the heavy line load in {panels}"
        if not any(text.startswith("axial force") for text in self.skipped):
            yield "axial force"
        if (
            not effects.analysis
            or effects.analysis.loading.vehicles
            or girder.restraints is None
            or any("top" in one.flanges for one in girder.restraints)
        ):
            yield "composite action"
        yield from beyond_fatigue(self.layout)
        if not effects.analysis or len(girder.sections) > 1:
            yield "splices"
        if not any(one.check.name.startswith(DEFLECTION) for one in self.findings) and (
            not effects.analysis or effects.analysis.factored
        ):
            yield DEFLECTION

    @cached_property
    def not_checked(self) -> list[str]:
        """Everything that was not checked, in words. The list must be shown wherever the verdict is."""
        return list(dict.fromkeys([*self.skipped, *self._lacking, *self._outside()]))

    def exit_code(self, strict: bool) -> int:
        """Return the command's exit code: 1 if a check fails, and otherwise 0.

        With `strict` it is also 1 if a check, other than an optional one, was left undone for want of an input.
        """
        return int(self.status == "FAIL" or (strict and bool(self.skipped)))

    @cached_property
    def warnings(self) -> list[str]:
        """Warnings about the girder as a whole, such as forces that seem to be in the wrong unit."""
        girder, layout, found = self.girder, self.layout, list(self.effects.notes.warnings)
        bare = {force.x for force in self.effects.forces if not stiffener_under(force, self.stiffeners)}
        if bare and not layout.details:
            found.append(
                f"There is no stiffener at the support or point load at x = {listed(sorted(bare))} {girder.unit}."
            )
        short = ~layout.at_end & (layout.ends - layout.starts < SPACING.strong * girder.depth - 1e-9)
        if names := [place.name for place, holds in zip(layout.panels, short, strict=True) if holds]:
            found.append(
                f"{', '.join(names)}: the panel is shorter than {SPACING.strong} times the web's depth, which is "
                "unusual. Check the stiffeners' positions."
            )
        if panels := self._line_loaded(1):
            found.append(
                f"{panels}: the line load is enough to buckle the web beneath it elastically. The code has no rule "
                "for this, and the web can collapse although it passes. Add stiffeners or thicken the web, or check "
                "it separately."
            )
        if self.status == "PASS" and max(one.utilisation for one in self.worked) < _IDLE:
            found.append("The utilisation is near zero everywhere. Check the units of the forces.")
        return found

    @cached_property
    def taken(self) -> list[str]:
        """Sentences that state what was assumed where the input was silent, such as a stiffener at each end."""
        girder, found = self.girder, list(self.effects.notes.taken)
        said = {one.x for one in girder.stiffeners}
        if implied := [one.x for one in self.stiffeners if one.x not in said]:
            found.append(
                f"A stiffener is assumed at each end and hinge: x = {listed(implied)} {girder.unit}."
            )
        pairs = zip(self.effects.forces, self.layout.points, strict=True)
        shown = [f"{place.name} {force.F:.5g}" for force, place in pairs if force.from_shear]
        if shown and self.layout.details:
            found.append(
                "These reactions and loads are taken from the jump in the shear, in "
                f"{KN.label(girder.system)}: {', '.join(shown)}."
            )
        return found

    @cached_property
    def welds_needed(self) -> list[str]:
        """Sentences that give the least fillet leg that would pass, and the place that needs it.

        There is one for the web-to-flange welds and one for the stiffeners' welds, each only if no leg was given.
        """
        details, system, found = self.layout.details, self.girder.system, []
        if not details:
            return []
        kinds = (
            (details.weld, "weld", "web-to-flange"),
            (details.stiffener_weld, "stiffener_weld", "stiffeners'"),
        )
        for method, leg, name in kinds:
            welds = [one.working for one in self.worked if one.working.method is method]
            if any(working.entries.get(leg) is None for working in welds):
                needed = method.trace.steps["w_req"]
                legs = Plan(method.trace, [needed], warnings=False).run(columns(welds), system).shown(needed)
                places = 10 if system == "SI" else 1000
                least, where = math.ceil(legs.max() * places) / places, welds[int(legs.argmax())].place.name
                found.append(f"The {name} fillets need a leg of {least:g} {MM.label(system)}, in {where}.")
        return found

    def notes(self, place: Place) -> list[str]:
        """Return the sentences to print about one panel, support or other place, each once.

        They are remarks on what was checked there, the reasons why any checks fail, and the warnings.
        """
        worst = worst_of(self.by_place[place])
        remarks = list(worst.worked.working.remarks) if worst and worst.worked else []
        if webs := self.web(place):
            working = webs[0].working
            section = self.girder.sections[working.section]
            stepped = [f"The section that governs has {section.in_words}."] if section.apart else []
            remarks = [*stepped, *working.remarks]
        warnings = (text for one in self._worked_at[place] for text in one.warnings)
        reasons = (one.check.reason for one in self.by_place[place] if one.check.status == "FAIL")
        return list(filter(None, dict.fromkeys([*remarks, *reasons, *warnings])))

    @cached_property
    def _worked_at(self) -> dict[Place, list[Worked]]:
        found: dict[Place, list[Worked]] = {place: [] for place in self.places}
        for one in self.worked:
            found[one.working.place].append(one)
        return found

    def web(self, place: Place) -> list[Worked]:
        """Return the calculations of one web panel by the girder's main method, the most utilised first.

        There is one for each section and set of forces that was kept as the worst for some check. The list is empty for
        a place that is not a panel.
        """
        own = [one for one in self._worked_at[place] if one.working.method is self.girder.method]
        return sorted(own, key=lambda one: (one.utilisation, size(one.working.entries, "M_Ed")), reverse=True)


def wanted(finding: Finding) -> str:
    """Return the input that an undone check lacks, as in "(give the restraints)", or an empty text if none is named."""
    needs = finding.check.reason.removeprefix("Give ").removesuffix(".")
    return f"(give {_IN_WORDS.get(needs, needs)})" if needs else ""


def worst_of(found: Sequence[Finding]) -> Finding | None:
    """Return the worst result among the checks that were done, or None if there is none.

    A limit on sizes, such as the web's slenderness, counts only when it is broken.
    """
    counted = [
        one for one in found if one.check.status == "FAIL" or (one.check.status == "PASS" and not one.rule)
    ]
    return max(counted, key=lambda one: one.severity, default=None)

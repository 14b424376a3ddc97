"""A girder's result in words and plain tables, which the command, the ribbon and the workbook share."""

import math
from collections.abc import Collection, Iterable, Iterator, Sequence

import numpy as np

from xlgirder.calc import KN, KNM, MM
from xlgirder.calc.checks import NOT_CHECKED
from xlgirder.calc.plan import Plan
from xlgirder.calc.units import figure
from xlgirder.girder.assessment import Assessment, worst_of
from xlgirder.girder.checks.workings import Finding, Place
from xlgirder.girder.model import FLANGES, Flange, Girder, Stiffener, listed
from xlgirder.girder.report import listings
from xlgirder.girder.report.listings import Listing
from xlgirder.girder.report.resistances import Resistance
from xlgirder.methods import registry
from xlgirder.sheets.calc_sheet.verdict import INCOMPLETE


def restrained(girder: Girder) -> list[str]:
    """Return one or two sentences that say where each flange of a girder is held sideways."""

    def places(flange: Flange) -> str:
        own = sorted({(one.start, one.end) for one in girder.restraints or () if flange in one.flanges})
        stretches = [(one.x, one.x) for one in girder.supports] + [(a, b) for a, b in own if a < b]
        # A point at a support, or within a stretch that is held, adds nothing.
        own = [(a, b) for a, b in own if a < b or not any(start <= a <= end for start, end in stretches)]
        texts = []
        if points := [a for a, b in own if a == b]:
            texts.append(f"at x = {listed(points)} {girder.unit}")
        texts += [f"all along x = {listed([a])} to {listed([b])} {girder.unit}" for a, b in own if a < b]
        return " and ".join(["at the supports", *texts]) if texts else "at the supports only"

    if places("top") == places("bottom"):
        return [f"Both flanges are held sideways {places('top')}."]
    return [f"The {flange} flange is held sideways {places(flange)}." for flange in FLANGES]


def layout(result: Assessment, proposed: bool, sagging: int | None) -> list[str]:
    """Return lines of text that give the girder's stiffeners, the sign of its moments and its lateral restraints.

    `proposed` says that the program placed the stiffeners. `sagging` is the sign of a sagging moment in the user's
    table of forces, or None to omit that line. The restraints are given only if there was a buckling analysis.
    """
    girder, inner = result.girder, result.stiffeners[1:-1]
    places = f"stiffeners, in {girder.unit}: {listed(one.x for one in inner)}"
    found = [
        f"{'Proposed' if proposed else 'Given'} {places if inner else 'stiffeners: none but those at the ends'}."
    ]
    sizes: dict[tuple[str, str], list[float]] = {}
    for one in result.stiffeners:
        if one.bt is not None:
            lead = "Proposed size" if one.sized else "Size"
            sizes.setdefault((lead, plates(one, MM.label(girder.system))), []).append(one.x)
    found += [f"{lead} at x = {listed(xs)} {girder.unit}: {text}." for (lead, text), xs in sizes.items()]
    if sagging:
        found.append(f"A {'positive' if sagging > 0 else 'negative'} moment compresses the top flange.")
    return found + (restrained(girder) if result.stability else [])


def plates(stiffener: Stiffener, unit: str) -> str:
    """Return a stiffener's plates in words, such as "a bearing pair of 200 × 25 mm"."""
    kind = {"bearing": "a bearing pair", "pair": "a pair", "single": "one flat"}.get(stiffener.kind, "flats")
    return f"{kind} of {stiffener.bt:g} × {stiffener.tp:g} {unit}"


def factors(result: Assessment) -> list[str]:
    """Return a list of one sentence, which names the girder's method with the partial factors and choices it used.

    The list is empty if the method has no such factors or choices.
    """
    method, entries = result.girder.method, result.web(result.layout.panels[0])[0].working.entries
    names = [name for name in ("gamma_m", "gamma_m0", "gamma_m1", "eta", "phi_v") if name in method.inputs]
    plan = Plan(method.trace, [method.trace.inputs[name] for name in names], warnings=False)
    run = plan.run(entries, result.girder.system)
    values = [f"{expr.data.symbol.replace('_', '')} = {run[expr][0]:g}" for expr in plan.results]
    words = [
        f"{start} {entries.get(name) or method.inputs[name].default}"
        for name, start in (("factors", "for"), ("design", "by"))
        if name in method.inputs
    ]
    chosen = [*words, f"with {', '.join(values)}"] if values else words
    return [f"{method.title}, {', '.join(chosen)}."] if chosen else []


def ratio(finding: Finding | None) -> str:
    """Return a check's utilisation as text with three decimals: "-" if it has no number, and "0.000" for no check."""
    U = finding.check.utilisation if finding else 0.0
    return "-" if math.isnan(U) else f"{U:.3f}"


def place_status(result: Assessment, place: Place) -> tuple[Finding | None, str]:
    """Return the check that governs one panel, support or other place, and the status of that place.

    The check is None where the status is NOT CHECKED or NO LOAD.
    """
    found = result.by_place[place]
    worst = worst_of(found)
    if worst and (worst.check.status == "FAIL" or worst.check.utilisation > 0):
        return worst, worst.check.status
    return None, NOT_CHECKED if found and all(one.check.status == NOT_CHECKED for one in found) else "NO LOAD"


def peaks(result: Assessment) -> tuple[list[float], list[float]]:
    """Return two lists with an item for each panel: its greatest shear and its greatest moment, as magnitudes."""
    return result.layout.shear.tolist(), result.layout.greatest(np.abs(result.layout.M)).tolist()


def panel_rows(result: Assessment, resistances: Sequence[Resistance]) -> Iterator[list[str]]:
    """Yield the rows of the printed table of panels, each as a list of texts.

    The first is the header. Each other has a panel's position, forces, shear resistance, utilisation, status and mode.
    """
    x, V, M = result.girder.unit, KN.label(result.girder.system), KNM.label(result.girder.system)
    yield [
        "panel",
        f"from ({x})",
        f"to ({x})",
        f"V_Ed ({V})",
        f"M_Ed ({M})",
        f"V_Rd ({V})",
        "utilisation",
        "status",
        "mode",
    ]
    for place, *forces, resistance in zip(result.layout.panels, *peaks(result), resistances, strict=True):
        worst, status = place_status(result, place)
        loads = (f"{value:.1f}" for value in (*forces, resistance.V))
        yield [
            place.name,
            listed([place.start]),
            listed([place.end]),
            *loads,
            ratio(worst),
            status,
            mode(worst),
        ]


def mode(worst: Finding | None) -> str:
    """Return the name of the failure mode of a governing check, such as "shear", or "" if there is no check.

    This is usually the check's name. If the check also governs its own calc sheet, and that sheet omits no checks, the
    mode that the sheet reports is used, since it can be more exact.
    """
    if not worst or not worst.worked:
        return worst.check.name if worst else ""
    worked = worst.worked
    own = worked.mode and worked.utilisation == worst.check.utilisation and not worked.working.elsewhere
    return worked.mode if own else worst.check.name


def named(places: Iterable[Place]) -> str:
    """Return the names of panels or other places as one text, with three or more consecutive ones as "P2 to P5"."""
    runs: list[list[str]] = []
    for name in dict.fromkeys(place.name for place in places):
        if runs and name == f"{runs[-1][-1][0]}{int(runs[-1][-1][1:]) + 1}":
            runs[-1].append(name)
        else:
            runs.append([name])
    return ", ".join(f"{run[0]} to {run[-1]}" if len(run) > 2 else ", ".join(run) for run in runs)


def governing_rows(result: Assessment) -> Iterator[list[str]]:
    """Yield the rows of the printed table of checks, each as a list of texts.

    The first is the header. Each other is one kind of check at its worst place. Checks that were not done are left out.
    """
    yield [
        "check",
        "place",
        f"x ({result.girder.unit})",
        "demand",
        "resistance",
        "unit",
        "utilisation",
        "status",
        "clause",
    ]
    for finding in result.governing:
        check, place = finding.check, finding.place
        if check.status != NOT_CHECKED:
            sides = ("-" if math.isnan(x) else figure(x) for x in (check.demand, check.resistance))
            yield [
                check.name,
                place.name,
                place.where,
                *sides,
                check.unit,
                ratio(finding),
                check.status,
                check.clause,
            ]


def aligned(rows: Sequence[Sequence[str]], left: Collection[int]) -> list[str]:
    """Return rows as lines of aligned text.

    Columns are aligned to the right, except those whose indexes are in `left`.
    """
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "  ".join(
            (text.ljust if at in left else text.rjust)(widths[at]) for at, text in enumerate(row)
        ).rstrip()
        for row in rows
    ]


def printed(listing: Listing) -> list[str]:
    """Return a small table as lines of aligned text, with its title, any note and an empty last line."""
    rows = aligned([listing.header, *listing.rows], range(len(listing.header)))
    return [f"{listing.title}:", *rows, *filter(None, [listing.note]), ""]


def analysed(result: Assessment) -> list[str]:
    """Return the tables of load combinations, reactions and deflections as lines of text.

    The list is empty for a girder that was checked from a table of forces.
    """
    analysis = result.effects.analysis
    if analysis is None:
        return []
    combined = listings.combinations(result.girder, analysis)
    return [
        f"{combined.title}:",
        *(f"  {words}" for (words,) in combined.rows),
        *filter(None, [combined.note]),
        "",
        *printed(listings.reactions(result, analysis)),
        *printed(listings.deflections(result, analysis)),
    ]


def place_notes(result: Assessment, resistances: Sequence[Resistance]) -> list[str]:
    """Return the remarks and warnings on the panels and other places, as lines such as "P2 to P5: ...".

    Each text appears once, after the places that it concerns. A panel also gets a line if its plates change, and the
    section most utilised in shear is weaker than the one that carries the greatest shear.
    """
    notes: dict[str, list[Place]] = {}
    for place in result.places:
        for text in result.notes(place):
            notes.setdefault(text, []).append(place)
    found = [
        f"{'All panels' if own == result.layout.panels else named(own)}: {text}"
        for text, own in notes.items()
    ]
    girder, unit = result.girder, KN.label(result.girder.system)
    for place, resistance in zip(result.layout.panels, resistances, strict=True):
        section, worst = max(resistance.shears.items(), key=lambda one: one[1].V_Ed / (one[1].V_Rd or 1e-9))
        if worst.V_Rd < resistance.V:
            found.append(
                f"{place.name}: The plates change within the panel. Where it has {girder.sections[section].in_words}, "
                f"the shear is {worst.V_Ed:.1f} {unit} and the resistance is {worst.V_Rd:.1f} {unit}."
            )
    return found


def warned(result: Assessment) -> list[str]:
    """Return a list of one sentence, such as "The sheet Places has warnings on P1, P2.", or an empty list if none has.

    It stands in for the warnings themselves where there is no room for them.
    """
    places = {one.working.place for one in result.worked if one.warnings}
    names = named(place for place in result.places if place in places)
    return [f"There are warnings on {names}, under the table of places."] if names else []


def failures(result: Assessment) -> list[str]:
    """Return a line for each check that fails, with its worst place and its utilisation."""
    return [
        f"FAIL: {one.check.name} in {one.place.name}, x = {one.place.where} {result.girder.unit}"
        + (f", utilisation {ratio(one)}" if ratio(one) != "-" else "")
        for one in result.governing
        if one.check.status == "FAIL"
    ]


def not_checked(result: Assessment) -> str:
    """Return the sentence "Not checked: ...", and "Not read: ..." if part of the user's file was not read."""
    unread = (
        f" Not read: {', '.join(result.effects.notes.not_read)}." if result.effects.notes.not_read else ""
    )
    return f"Not checked: {'; '.join(result.not_checked)}.{unread}"


def governs(result: Assessment) -> str:
    """Return a sentence that names the governing check, its place, utilisation and load case, or "" with no load."""
    worst = result.worst
    if not worst or result.status == "NO LOAD":
        return ""
    at = f", at {ratio(worst)}" if ratio(worst) != "-" else ""
    case = f", under {worst.case}" if worst.case and not worst.rule else ""
    place = "" if worst.place.kind == "girder" else f" in {worst.place.name}"
    forces = zip(result.layout.points, result.effects.forces, strict=True)
    bare = any(point == worst.place and force in result.layout.on_bare_web for point, force in forces)
    remedy = f" There is no bearing stiffener at x = {worst.place.where} {result.girder.unit}."
    said = f"{worst.check.name.capitalize()} governs{place}{at}{case}."
    return said + remedy if bare and result.status == "FAIL" else said


def incomplete(result: Assessment) -> str:
    """Return the sentence "This PASS is incomplete: ..." if the girder passes but a check lacked an input, or else "".

    Optional checks do not count.
    """
    return INCOMPLETE if result.status == "PASS" and result.skipped else ""


def conclusion(result: Assessment) -> str:
    """Return the girder's verdict as one text: its status, what governs, and what was not checked."""
    verdict = f"{result.status} by {registry.named(result.girder.method)}."
    parts = verdict, governs(result), incomplete(result), not_checked(result)
    return " ".join(filter(None, parts))

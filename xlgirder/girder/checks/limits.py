"""The checks of the two limits that the engineer sets: on deflection and on overall depth."""

from collections.abc import Iterator

from xlgirder.calc import MM
from xlgirder.girder.checks.layout import Layout
from xlgirder.girder.checks.workings import Finding, Place, compared, left_out

DEFLECTION = "deflection"


def deflection(layout: Layout) -> Iterator[Finding]:
    """Yield the result of comparing each span's deflection under variable loads with the user's limit.

    An overhang counts as a span of twice its length. A result of "not checked" is yielded if the limit or the
    unfactored loads are missing.
    """
    girder, analysis, limit = layout.girder, layout.effects.analysis, layout.girder.deflection_limit
    if analysis is None:
        if limit:
            yield left_out(layout.whole, DEFLECTION, "the loads in place of a table of forces")
        return
    if not limit:
        if any(one.w for one in analysis.deflections):
            yield left_out(layout.whole, DEFLECTION, "a deflection limit")
        return
    if analysis.factored:
        yield left_out(layout.whole, "deflection under design loads", "them unfactored, by their actions")
    for number, one in enumerate(analysis.deflections, 1):
        length = (one.end - one.start) * girder.per_position * (2 if one.overhang else 1)
        place = Place(f"D{number}", one.start, one.end, "span", "overhang" if one.overhang else "span")
        clause = f"{'2 × overhang' if one.overhang else 'Span'}/{limit:g}"
        check = compared(DEFLECTION, abs(one.w), length / limit, MM.label(girder.system), clause)
        yield Finding(place, check, case=one.combination)


def overall_depth(layout: Layout) -> Iterator[Finding]:
    """Yield the check of the deepest section against `max depth`, if that limit is given."""
    girder = layout.girder
    if girder.max_depth:
        deepest = max(section.overall_depth for section in girder.sections)
        check = compared("overall depth", deepest, girder.max_depth, MM.label(girder.system), "Given limit")
        yield Finding(layout.whole, check, rule=True)

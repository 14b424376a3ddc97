"""Refusing a PASS that depends on a guess about a table of forces, such as its sign of sagging or a possible hinge.

The girder is checked again with each other plausible reading of the table, and the PASS stands only if all pass.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from xlgirder.calc import METRE
from xlgirder.errors import InputError
from xlgirder.girder.assessment import Assessment
from xlgirder.girder.inputs.description import Description
from xlgirder.girder.inputs.forces.imported import SETTLE_THE_SIGN, Imported
from xlgirder.girder.model import listed
from xlgirder.remedies import either


def _readings(table: Imported, given: Description) -> Iterator[tuple[Callable[[], Imported], str, str]]:
    """Yield each other plausible interpretation of a table of forces, such as the opposite sign of sagging.

    Each is a function that reads the table that way, the doubt in words, and the remedy that would settle it.
    """
    if table.sign_in_doubt:
        turned = replace(given, sagging=-(given.sagging or 1))
        yield partial(table.read_as, turned), table.sign_in_doubt, SETTLE_THE_SIGN
    if likely := table.framing.likely_hinges:
        remedy = "If it is a hinge, list it with the others."
        if given.hinges is None:
            remedy = either(
                "Give the hinges with --hinges, or that flag alone if there is none.",
                "List the supports and hinges.",
            )
        hinged = replace(given, hinges=(*table.framing.hinges, *likely))
        where = f"x = {listed(likely)} {METRE.label(table.forces.system)}"
        yield partial(table.read_as, hinged), f"The moment is zero at {where}, which may be a hinge.", remedy
    for case, rival in table.forces.rivals:
        yield partial(table.read_as, given, case), rival.doubt, rival.remedy


def refuse_doubtful_pass(table: Imported, result: Assessment) -> None:
    """Raise InputError if the girder passes, but would fail or be refused under another likely reading of its forces.

    The other readings are the opposite sign of sagging, a likely hinge, and an unread column that may hold forces.
    """
    if result.status == "FAIL":
        return
    for read, doubt, remedy in _readings(
        table, replace(table.described, stiffeners=tuple(result.stiffeners))
    ):
        try:
            other = Assessment(*read().model())
        except InputError:
            raise InputError(f"{doubt} {remedy}") from None
        if other.status == "FAIL" and other.worst:
            both = f"Read the other way, the girder FAILS at {other.worst.check.utilisation:.3f}"
            if result.worst:
                both += f"; otherwise it passes at {result.worst.check.utilisation:.3f}"
            raise InputError(f"{doubt} {both}. {remedy}")

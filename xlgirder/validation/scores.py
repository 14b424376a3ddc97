"""Predicts the strength of tested girders by each method, and gives the statistics of test load over prediction."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from xlgirder.calc.plan import Run
from xlgirder.errors import InputError
from xlgirder.methods import registry
from xlgirder.methods.analyses.rays import ultimate_shear
from xlgirder.methods.comparison import Contender, contenders, in_words
from xlgirder.tables.records import Numbers
from xlgirder.validation.girders import Girders

#: Methods that are scored a second time with one option changed, because a published table uses that option.
_VARIANTS: dict[str, tuple[str, Any]] = {"lee-yoo": ("Rd", 1), "hoglund": ("flange_modulus", "elastic")}
_MOST_REASONS = 3
#: For each input that describes longitudinal stiffeners, the reason to give when a method lacks that input.
_UNSTIFFENED = {"h_sub": "takes no sub-panel depth (h_sub).", "y1": "counts no longitudinal flats in shear."}


class Statistics(NamedTuple):
    """The statistics of test load over predicted load, for which below 1 is unsafe.

    `tests` is the number of ratios, `scatter` their coefficient of variation and `unsafe` the number below 1.
    """

    tests: int
    mean: float
    scatter: float
    least: float
    unsafe: int


def statistics(ratios: Numbers) -> Statistics:
    """Return the statistics of the ratios of test load to prediction, leaving out any that are NaN."""
    known = ratios[~np.isnan(ratios)]
    mean = float(known.mean())
    scatter = float(known.std(ddof=1)) / mean if len(known) > 1 else math.nan
    return Statistics(len(known), mean, scatter, float(known.min()), int((known < 1).sum()))


@dataclass(frozen=True)
class Score:
    """One method's predictions for a table of tests.

    `ratios` are the test loads over `predicted`. Both are NaN for a test for which the method has no result.
    `published` holds the ratios that the paper prints, or None if it prints none for this method.
    """

    label: str
    predicted: Numbers
    ratios: Numbers
    #: The number of results without a warning, for a material that the method is meant for. None if not known.
    in_range: int | None
    published: Numbers | None

    @property
    def difference(self) -> float:
        """The greatest difference between our ratios of test load to prediction and the paper's, or NaN if none."""
        return math.nan if self.published is None else float(np.nanmax(abs(self.ratios - self.published)))


@dataclass(frozen=True)
class Validation:
    """A table of girder tests or analyses, with each method's predictions and its ratios of test load to prediction."""

    girders: Girders
    scores: list[Score]
    #: Which methods were not scored on all the tests, and why.
    omissions: list[str]


def _forms(contender: Contender, girders: Girders) -> Iterator[tuple[str, dict[str, Any]]]:
    """Yield a label and the tests' inputs for each way in which a method is compared with the tests.

    The first is the method as it is. Some methods come again with an option that a paper used, as in "lee-yoo,
    Rd=1".
    """
    name = contender.method.name
    yield name, girders.entries
    if name in _VARIANTS and _VARIANTS[name][0] not in girders.entries:
        option, value = _VARIANTS[name]
        yield f"{name}, {option}={value}", girders.entries | {option: value}


def _reason(contender: Contender, girders: Girders, run: Run) -> str:
    """Return a text that says why a method has no result for some tests, or "" if it has a result for all.

    A blank input is one such reason. An input that is filled in but invalid raises InputError instead.
    """
    reasons: dict[int, str] = {}
    for at, error in sorted(run.errors.items()):
        row = {name: column[at] for name, column in girders.entries.items()}
        if missing := [name for name in contender.required if row.get(name) is None]:
            reasons[at] = f"needs {in_words(missing)}."
        elif at in run.unreadable:
            raise InputError(f"{girders.places[at]}: {error}")
        elif error in _UNSTIFFENED.values():
            reasons[at] = error
        elif girders.material not in contender.method.materials:
            reasons[at] = f"not for {girders.material}."
        else:
            reasons[at] = f"{girders.ids[at]}: {error}"
    if not reasons:
        return ""
    said = " ".join(reason for reason, _ in Counter(reasons.values()).most_common(_MOST_REASONS))
    return said if len(reasons) == run.size else f"{len(reasons)} of {run.size} left out; {said}"


def _contenders(girders: Girders) -> list[Contender]:
    found = [
        contender
        for contender in contenders()
        if contender.wanted(girders.entries) and {girders.material, "steel"} & {*contender.method.materials}
    ]
    if girders.lever is not None:
        found.insert(1, Contender(registry.find("cardiff-general")))
    return found


def validate(girders: Girders) -> Validation:
    """Compare each method's predicted strengths with a table of tests. Return the ratios of test load to prediction.

    The result also says why a method was left out for any tests, such as for a missing input. The methods for steel
    are tried on aluminium too, as the papers do. Raises InputError if no method has a result.
    """
    scores, omitted = [], dict[str, list[str]]()
    if (V := girders.analysed) is not None:
        scores.append(Score("collapse", V, girders.V_test / V, None, None))
    for contender in _contenders(girders):
        method = contender.method
        for label, entries in _forms(contender, girders):
            run = contender.run(entries, girders.system)
            for name, reason in _UNSTIFFENED.items():
                if name not in contender.inputs:
                    # A longitudinal stiffener that the method ignores would flatter it.
                    stiffened = [at for at, x in enumerate(entries.get(name, ())) if x is not None]
                    run.errors = dict.fromkeys(stiffened, reason) | run.errors
            if (reason := _reason(contender, girders, run)) and label == method.name:
                omitted.setdefault(reason, []).append(label)
            if len(run.errors) == run.size:
                continue
            sound = run.size - len(run.errors) - len(run.warnings())
            strengths = {label: run.shown(contender.V_ult)}
            if girders.lever is not None:
                strengths[label] = ultimate_shear(method, entries, girders.lever)
            elif contender.V_Rd is not None:
                factored = run.shown(contender.V_Rd)
                if not np.allclose(factored, strengths[label], equal_nan=True):
                    strengths[f"{label}, own factor"] = factored
            in_range = sound if girders.material in method.materials else 0
            for name, V in strengths.items():
                scores.append(Score(name, V, girders.V_test / V, in_range, girders.published.get(name)))
    omissions = [f"{', '.join(names)}: {reason}" for reason, names in omitted.items()]
    if not scores:
        raise InputError(f"No method has a result for these tests. {' '.join(omissions)}")
    return Validation(girders, scores, omissions)

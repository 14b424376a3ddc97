"""Each code's check of one detail for fatigue. These have calc sheets, but cannot be chosen as a web panel's method."""

from dataclasses import replace
from functools import cache, partial

from xlgirder.calc import Method, Source
from xlgirder.methods.codes import common
from xlgirder.methods.codes.aashto.source import AASHTO
from xlgirder.methods.codes.aisc.source import AISC
from xlgirder.methods.codes.fatigue import american, en1993, shared

_PROCEDURES = {"en1993": en1993.procedure, "aisc": american.aisc, "aashto": american.aashto}
_BASES: dict[str, tuple[Source, str, tuple[str, ...], float | str]] = {
    "en1993": (en1993.EN1993_1_9, "EN 1993-1-9", en1993.ASSUMPTIONS, 80),
    "aisc": (AISC, "AISC 360-22 Appendix 3", american.AISC_ASSUMPTIONS, "C"),
    "aashto": (AASHTO, "AASHTO LRFD 6.6.1.2", american.AASHTO_ASSUMPTIONS, "C'"),
}


def _method(code: str) -> Method:
    source, title, assumptions, category = _BASES[code]
    sample: dict[str, float | str] = {"category": category, "cycles": 2e6}
    return Method(
        f"{code}-fatigue",
        title,
        partial(_PROCEDURES[code], "fatigue", "Fatigue of a detail"),
        (source,),
        None,
        (shared.NOMINAL, *assumptions, common.RESTATED),
        shared.NOT_CHECKED,
        sample={"SI": sample | {"stress_range": 50}, "US": sample | {"stress_range": 7}},
    )


#: Under each code's name.
FATIGUE = {code: _method(code) for code in _PROCEDURES}


@cache
def named(code: str, check: str) -> Method:
    """Return a code's fatigue method with its check renamed as `check`, such as "fatigue at a splice".

    The name tells the details of one girder apart.
    """
    name = f"{code}-{check.replace(' ', '-')}"
    return replace(FATIGUE[code], name=name, procedure=partial(_PROCEDURES[code], check, check.capitalize()))

"""The checks of details that each code has. They have calc sheets, but cannot be chosen as a web panel's method."""

from typing import NamedTuple

from xlgirder.calc import Method
from xlgirder.methods.codes.details import (
    bare_support,
    bearing_stiffener,
    service,
    shear_lag,
    stiffener_welds,
    transverse_force,
    web_bearing,
    welds,
)
from xlgirder.methods.codes.fatigue.by_code import FATIGUE


class Details(NamedTuple):
    """One code's methods for the details of a girder. A field is None where the code has no such check."""

    #: A concentrated force on an unstiffened web.
    load: Method
    bearing: Method
    weld: Method
    stiffener_weld: Method
    fatigue: Method
    #: The limits on a bridge's web in construction and service.
    service: Method | None = None
    #: Whether a support may go without a stiffener.
    bare_support: Method | None = None
    shear_lag: Method | None = None


#: Under each code's name.
DETAILS = {
    "en1993": Details(
        transverse_force.METHOD,
        bearing_stiffener.EN1993_METHOD,
        welds.EN1993_METHOD,
        stiffener_welds.EN1993_METHOD,
        FATIGUE["en1993"],
        service.EN1993_METHOD,
        bare_support.EN1993_METHOD,
        shear_lag.METHOD,
    ),
    "aisc": Details(
        web_bearing.AISC_METHOD,
        bearing_stiffener.AISC_METHOD,
        welds.AISC_METHOD,
        stiffener_welds.AISC_METHOD,
        FATIGUE["aisc"],
    ),
    "aashto": Details(
        web_bearing.AASHTO_METHOD,
        bearing_stiffener.AASHTO_METHOD,
        welds.AASHTO_METHOD,
        stiffener_welds.AASHTO_METHOD,
        FATIGUE["aashto"],
        service.AASHTO_METHOD,
        bare_support.AASHTO_METHOD,
    ),
}

"""The names, units and hints of the columns of a girder's input tables, and of the rows of its Setup."""

from collections.abc import Sequence
from typing import NamedTuple

from xlgirder.calc import KN, KNM, METRE, MM, MM4, MPA, NONE
from xlgirder.calc.units import System, Unit
from xlgirder.girder.model import DESIGN, FLANGES, KINDS, LEVELS, PERMANENT, VARIABLE
from xlgirder.tables.headers import Column

CODES = ("en1993", "aisc", "aashto")
SETUP, FORCES = "Setup", "Forces"
SUPPORT, FIXED, HINGE, BOTH = "support", "fixed", "hinge", "support and hinge"
CONTINUOUS, NO_WHEELS, AUTO = "continuous", "none", "auto"
ACTIONS = (*PERMANENT, *VARIABLE, DESIGN)
NOTE = "note"
#: The headers of a column that is not read.
NOTES = (NOTE, "notes", "remark", "remarks", "comment", "comments", "mark", "name")
LINE_LOAD = Unit("kN/m", "kip/ft", length=-1, force=1, us_scale=1 / 12)


class Field(NamedTuple):
    """The definition of a column of an input table, or of a row of the Setup: its name, hint, unit and choices."""

    name: str
    hint: str
    unit: Unit | None = None
    choices: Sequence[str] = ()
    aliases: Sequence[str] = ()
    #: Whether the value may be negative. Positions and loads may be, and sizes may not.
    signed: bool = False

    def header(self, system: System) -> str:
        return (
            f"{self.name} ({self.unit.label(system)})" if self.unit and self.unit.label(system) else self.name
        )

    @property
    def column(self) -> Column:
        if self.unit:
            return Column(self.name, self.unit.si, self.unit.us, self.aliases)
        return Column(self.name, aliases=self.aliases)


class Kind(NamedTuple):
    """The definition of one of a girder's input tables, such as Supports: its title, hint and columns."""

    title: str
    hint: str
    fields: tuple[Field, ...]

    @property
    def columns(self) -> list[Column]:
        return [field.column for field in self.fields]


_X = Field("x", "Position along the girder.", METRE, aliases=("from",), signed=True)
_TO = Field(
    "to",
    "For a series at equal spacing: the position of the last one. Blank: only one, at x.",
    METRE,
    signed=True,
)
_LENGTH = Field(
    "bearing length",
    "Length of stiff bearing along the girder. It is used where the web has no stiffener.",
    MM,
)

SUPPORTS = Kind(
    "Supports",
    "Each support also restrains both flanges laterally. A hinge carries no moment. Between two simple spans, "
    "choose the kind 'support and hinge'.",
    (
        _X,
        Field(
            "kind",
            "Blank: support, which lets the girder rotate. A fixed support does not.",
            None,
            (SUPPORT, FIXED, HINGE, BOTH),
        ),
        _LENGTH,
        Field("reaction", "Only with a table of Forces: the greatest design reaction.", KN, signed=True),
    ),
)
SECTIONS = Kind(
    "Sections",
    "Give a row for each length of constant section, with no gaps, including any overhangs. The web is hw deep and "
    "tw thick. Each flange is bf wide and tf thick. 'weld' is the leg of the web-to-flange fillets.",
    (
        Field("from", "Where the section starts. Blank: at the first support.", METRE, signed=True),
        Field("to", "Where the section ends. Blank: at the last support.", METRE, signed=True),
        Field("hw", "Web depth, clear between the flanges.", MM),
        Field("tw", "Web thickness.", MM),
        Field("bf_top", "Width of the top flange.", MM),
        Field("tf_top", "Thickness of the top flange.", MM),
        Field("bf_bot", "Width of the bottom flange.", MM),
        Field("tf_bot", "Thickness of the bottom flange.", MM),
        Field(
            "grade",
            "Such as S355 or A709-50. Or give the web's and flanges' yield stresses in columns headed fyw and fyf.",
        ),
        Field("weld", "Leg of the web-to-flange fillets. Blank: the required leg is calculated.", MM),
    ),
)
RESTRAINTS = Kind(
    "Restraints",
    "Lateral restraints to the flanges: one at x, or a series from x to 'to'. If this table is empty, lateral "
    "buckling is not checked. If only the supports restrain the girder, list one of them here.",
    (
        _X,
        _TO,
        Field(
            "spacing",
            f"The spacing of a series from x to 'to', or the word {CONTINUOUS}.",
            METRE,
        ),
        Field("flange", "The flange that is restrained. Blank: both.", choices=(*FLANGES, "both")),
    ),
)
STIFFENERS = Kind(
    "Stiffeners",
    "Transverse stiffeners, of outstand bt and thickness tp: one at x, or a series from x to 'to'. A bearing "
    "stiffener is a pair that carries a reaction or a load. A stiffener is assumed at each end and hinge, unless "
    "you list one there of the kind none.",
    (
        _X,
        _TO,
        Field("spacing", "The spacing of a series from x to 'to'.", METRE),
        Field(
            "kind",
            "A pair has a flat on each side of the web, and a single has one. Blank: bearing at a support or a "
            "load, and single elsewhere.",
            choices=KINDS,
        ),
        Field("bt", "Outstand of each flat.", MM),
        Field("tp", "Thickness of each flat.", MM),
        Field("fys", "Yield stress. Blank: that of the web's steel.", MPA),
        Field(
            "clip", "Width clipped from a bearing stiffener to clear the weld. Blank: 38.1 mm, or 1.5 in.", MM
        ),
        Field("weld", "Leg of the fillets to the web. Blank: the Setup's stiffener_weld.", MM),
    ),
)
LONGITUDINALS = Kind(
    "Longitudinals",
    "Optional flat stiffeners along the web, each at a depth y below the top of the web. A panel may have up to "
    "four, all of one size. A flat is counted only in panels whose whole length it covers.",
    (
        Field("from", "Where it starts. Blank: at the girder's left end.", METRE, signed=True),
        Field("to", "Where it ends. Blank: at the girder's right end.", METRE, signed=True),
        Field("y", "From the top of the web down to the flat's centre.", MM),
        Field("bt", "Outstand of the flat.", MM),
        Field("tp", "Thickness of the flat.", MM),
        Field("kind", "Blank: single, on one side of the web.", choices=("single", "pair")),
        Field("fys", "Yield stress. Blank: that of the web's steel.", MPA),
    ),
)
LOADS = Kind(
    "Loads",
    "Unfactored loads, positive downward. Each row is a force or a moment at x, or a line load w from x to 'to'. "
    "With x and 'to' blank, w covers the whole girder.",
    (
        Field(
            "action",
            "The kind of load. 'design' is already factored. 'wind: uplift' names one of several cases that "
            "exclude each other.",
        ),
        _X._replace(hint="Where it acts, or where a line load starts."),
        _TO._replace(hint="Where a line load ends. With x and 'to' blank, it covers the whole girder."),
        Field("force", "A concentrated load, positive downward.", KN, signed=True),
        Field("w", "A line load at x, positive downward.", LINE_LOAD, signed=True),
        Field("w_end", "The line load at 'to'. Blank: the same as w.", LINE_LOAD, signed=True),
        Field("moment", "An applied moment, positive clockwise with x to the right.", KNM, signed=True),
        _LENGTH,
        Field("flange", "Where the load is applied. Blank: top.", choices=LEVELS),
    ),
)
VEHICLES = Kind(
    "Vehicles",
    "Optional moving loads. Each vehicle crosses the girder alone, in both directions. If its wheels run directly "
    "on the flange, give a bearing length or a rail.",
    (
        Field("name", "HL-93, LM1 or FLM3, or a name of your own with its axles."),
        Field("axles", "The load of each axle on this girder, with spaces between them: 180 180.", KN),
        Field("gaps", "The distance from each axle to the next, with spaces between them.", METRE),
        Field(
            "factor", "A factor on the whole vehicle, such as this girder's share of a lane. Blank: 1.", NONE
        ),
        Field(
            "dynamic",
            "The dynamic factor on the axle loads, such as 1.25. It is not used for deflection. Blank: 1.",
            NONE,
        ),
        Field("lateral", "The sideways force of each wheel.", KN),
        _LENGTH._replace(hint="Length of stiff bearing under each wheel. Blank: calculated from the rail."),
        Field("rail height", "Height of a crane's rail.", MM),
        Field("rail inertia", "Second moment of area of the worn rail, for EN 1993-6.", MM4),
        Field("cycles", "The number of crossings in the girder's life, for fatigue.", NONE),
        Field("rail foot", "Width of the rail's foot, for EN 1993-6.", MM),
        Field(
            "lateral limit",
            "600 allows a lateral deflection of L/600. Blank: 600 by EN 1993, and 400 by AISC.",
            NONE,
        ),
    ),
)
TABLES = (SUPPORTS, SECTIONS, RESTRAINTS, STIFFENERS, LONGITUDINALS, LOADS, VEHICLES)
TITLES = (SETUP, *(kind.title for kind in TABLES), FORCES)

_YES_NO = ("yes", "no")
#: The Setup's rows that guide the choice of the sizes that are auto.
_OF_A_DESIGN = (
    Field("thicknesses", "The plates in stock, such as 10; 12; 15; 20. Blank: 6 to 80 mm, or 1/4 to 3 in."),
    Field(
        "widths", "The widths of flanges, as a list or as 200 to 600. Blank: 150 to 1200 mm, or 6 to 48 in."
    ),
    Field("width step", "The step between widths. Blank: 25 mm, or 1 in.", MM),
    Field(
        "depths",
        "The depths of the web, as a list or as 900 to 1500. Blank: 300 to 5000 mm, or 12 to 200 in.",
    ),
    Field("depth step", "The step between depths. Blank: 50 mm, or 2 in.", MM),
    Field("stiffener price", "The mass of steel that costs as much as fitting one stiffener, in kg or lb."),
    Field("splice price", "The mass of steel that costs as much as one splice in a plate, in kg or lb."),
    Field("flange changes", "Yes lets the design change the flange sizes along the girder.", None, _YES_NO),
)
DESIGNING = tuple(field.name for field in _OF_A_DESIGN)
#: The Setup's own rows. Any other row is a title field or an option of the code.
SETTINGS = (
    Field("code", "The design code.", choices=CODES, aliases=("method",)),
    Field(
        "units", "The units of the results, and of numbers whose unit is not stated.", choices=("SI", "US")
    ),
    Field("self weight", "Yes adds the weight of the steel to the dead load.", choices=_YES_NO),
    Field("deflection limit", "360 allows L/360 under variable loads. Blank: deflection is not checked."),
    Field("max depth", "The greatest overall depth that is allowed. Blank: no limit.", MM),
    Field(
        "propose",
        "Yes adds the fewest stiffeners needed to pass, and sizes any stiffener whose size is blank.",
        None,
        _YES_NO,
    ),
    Field(
        "rate", "Yes finds the factor on the variable loads at which the first check fails.", None, _YES_NO
    ),
    Field(
        "annex",
        "UK takes η, ξ, ψ0 and grade_rule from the UK National Annexes. Blank: the recommended values.",
        choices=("UK",),
    ),
    Field(
        "grade_rule",
        "EN1993 reduces the yield stress of plates over 40 mm thick, and EN10025 of those over 16 mm. "
        "Blank: EN1993, or EN10025 with the UK annex.",
        choices=("EN1993", "EN10025"),
    ),
    Field(
        "combination",
        "EN 1990's expression for combining loads. 6.10ab is the worse of 6.10a and 6.10b. Blank: 6.10.",
        choices=("6.10", "6.10ab"),
    ),
    Field("category", "EN 1990's category of the imposed load. Blank: B, offices.", choices=tuple("ABCDEFG")),
    Field(
        "snow",
        "Sets the ψ factors of snow. High is for Nordic sites and sites above 1000 m. Blank: low.",
        choices=("low", "high"),
    ),
    Field(
        "ASCE 7", "The edition of ASCE 7 for the load combinations. Blank: 2022.", choices=("2022", "2016")
    ),
    Field(
        "sagging",
        "The sign, in the Forces, of a moment that compresses the top flange.",
        choices=("positive", "negative"),
    ),
    Field("uplift", "Yes if the Forces come from loads that act mainly upward.", choices=_YES_NO),
    Field(
        "wheels",
        "Type none if the Forces include no wheel that runs directly on the flange.",
        choices=(NO_WHEELS,),
    ),
    Field(
        "members",
        "For an analysis program's Forces: the girder's members in order, with spaces between them.",
    ),
    *_OF_A_DESIGN,
)
#: The options of the codes that the input workbook offers.
OPTIONS = (
    Field("stiffener_weld", "Leg of the fillets that join the stiffeners to the web.", MM),
    Field(
        "factors",
        "Sets the partial factors of resistance. Bridges are also checked for web breathing.",
        choices=("buildings", "bridges"),
    ),
    Field(
        "design",
        "The design method, which also sets the load combinations. Blank: LRFD.",
        choices=("LRFD", "ASD"),
    ),
    Field(
        "restraint",
        "For web sidesway: how the loaded flange is restrained. Blank: taken from the Restraints.",
        choices=("none", "rotation", "braced"),
    ),
    Field("FEXX", "Strength of the weld metal. Blank: 70 ksi.", MPA),
)

"""Reading a table of forces: its columns as numbers, and its rows as load cases along the girder."""

import os
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from xlgirder.calc import KN, KNM, METRE
from xlgirder.calc.entries import Numbers
from xlgirder.errors import InputError
from xlgirder.girder.inputs.exports.joining import Joined
from xlgirder.girder.inputs.exports.labels import SAF_COMBINATIONS, Labels, Line, saf_categories
from xlgirder.girder.inputs.exports.recognition import recognise
from xlgirder.girder.inputs.forces.diagrams import Diagram, diagrams
from xlgirder.girder.inputs.forces.load_cases import Case, load_case, padding
from xlgirder.remedies import either
from xlgirder.schedule.cases import Choice, Kind, choose_cases, matching
from xlgirder.schedule.columns import columns
from xlgirder.schedule.doubts import Rival
from xlgirder.schedule.panels import Schedule, Settings
from xlgirder.tables.formats import read_tables
from xlgirder.tables.headers import Column, Vocabulary
from xlgirder.tables.records import Reading, Records, Source
from xlgirder.tables.table import Table

#: The columns of a bridge's shears and moments during construction, for fatigue and in service.
SERVICE = ("V_con", "V_fat", "V_ser", "M_ser")

_FILE = (str, os.PathLike)
_UNITS = {"V": (KN.si, KN.us), "M": (KNM.si, KNM.us)}
_X = Column(
    "x", "m", "ft", ("station", "position", "distance", "location", "chainage", "dist"), required=True
)
_LENGTH = Column("length", "m", "ft")
_COLUMNS = (
    Column("member", aliases=("span", "frame", "beam", "elem", "bar")),
    *(
        Column(
            f"{letter}_{end}",
            *_UNITS[letter],
            [f"{end} {letter}", *(f"{name} {end}" for name in names), f"{end} {names[0]}"],
        )
        for letter, names in (("V", ("shear", "VEd", "Vu", "Vz")), ("M", ("moment", "MEd", "Mu", "My")))
        for end in ("max", "min")
    ),
    *(Column(f"{name}{end}", *_UNITS[name[0]]) for name in SERVICE for end in ("", "_max", "_min")),
    *(Column(f"{letter}_minor", *units) for letter, units in _UNITS.items()),
)
#: The forces that no method checks: each one's name, its unit, and the share of F below which it is negligible.
#: F is the greater of the shear and the flange force M/hw. For a moment or a torque, the share is of F times hw.
#: In a fully used girder of usual proportions, a force at its limit adds about half a percent to the stress.
_UNCHECKED = {
    "N_Ed": ("axial force", KN, 0.01),
    "T_Ed": ("torsion", KNM, 3e-5),
    "M_minor": ("minor-axis bending", KNM, 3e-4),
    "V_minor": ("minor-axis shear", KN, 5e-3),
}


def _refuse_if_axis_in_doubt(records: Records, peaks: Mapping[str, float], named: Collection[str]) -> None:
    """Raise InputError if a minor-axis force is over half the major-axis force, since the axes may be swapped.

    `peaks` maps each column's name to its greatest magnitude. `named` holds the columns that the user named, and a
    pair of shears or of moments is not questioned if either of its columns is among them.
    """
    pairs = [(f"{letter}_Ed", f"{letter}_minor", letter) for letter in "VM"]
    open_pairs = [pair for pair in pairs if not {*pair[:2]} & {*named} and pair[1] in peaks]
    doubtful = [pair for pair in open_pairs if peaks[pair[1]] > 0.5 * peaks.get(pair[0], 0.0)]
    if not doubtful:
        return
    major, minor, _ = doubtful[-1]
    suffix = "minor" if peaks[minor] > peaks.get(major, 0.0) else "Ed"
    larger = {
        heading.text: letter
        for _, _, letter in open_pairs
        if (heading := records.headings.get(f"{letter}_{suffix}"))
    }
    usual = (
        f"'{records.headings[major].text}' {peaks[major]:.6g}"
        if major in peaks
        else "the usual column is absent"
    )
    raise InputError(
        f"{records.table.place(records.header_number)}: it is not clear about which axis the girder bends, since "
        f"'{records.headings[minor].text}' reaches {peaks[minor]:.6g} and {usual}. Say which columns act in the "
        "plane of the web. If they are the larger ones, "
        + either(
            "give " + " ".join(f'--column "{header}={letter}"' for header, letter in larger.items()),
            "rename " + " and ".join(f"'{header}' as {letter}" for header, letter in larger.items()),
        )
        + "."
    )


class ForceTable:
    """A table of shears and moments along a girder, reduced to the load cases that are to be checked.

    `members` picks and orders the members of an analysis model. Positions are in m or ft, shears in kN or kip, and
    moments in kNm or kip-ft. Raises InputError for a table that cannot be read.
    """

    def __init__(self, source: Source, reading: Reading, settings: Settings, members: Sequence[str]) -> None:
        tables = read_tables(source, reading.sheet, reading.encoding) if isinstance(source, _FILE) else source
        known = Vocabulary([*columns().values(), _X, _LENGTH, *_COLUMNS], reading.renames)
        export = recognise(tables, known, reading.renames)
        self._program = export.program
        categories = saf_categories(tables)
        if reading.sheet and isinstance(source, _FILE) and export.program and export.program.name == "SAF":
            with suppress(InputError):
                categories = saf_categories(read_tables(source, SAF_COMBINATIONS))
        more = (_LENGTH if export.at.keys() & {"part", "compound"} else _X, *_COLUMNS)
        self.schedule = Schedule(
            export.tables,
            replace(reading, renames=export.renames),
            replace(settings, more=more, tries_loads=True),
        )
        records = self._records = self.schedule.records
        self.system = self.schedule.systems[0]
        stations, lengths = (records.numbers(name, self.system == "US") for name in ("x", "length"))
        #: A label for each envelope of which the table gives only the maxima or only the minima.
        self.absent: list[str] = []
        names = ("V_Ed", "M_Ed", "V_minor", "M_minor", *SERVICE)
        self._columns = {name: found for name in names if (found := self._numbers(name))}
        self._columns |= {name: [values] for name, values in self.schedule.unchecked.values.items()}
        records.raise_first()

        labels = Labels(records, export)
        #: Sentences that say how the table was read, and warnings about it.
        self.explained: list[str] = list(export.notes)
        self.warnings: list[str] = []
        lines = self._design_lines(labels, categories, settings.cases)
        forces = [self._columns.get(name, []) for name in ("V_Ed", "M_Ed")]
        joined = self.joined = Joined(records, labels, export.program, lines, stations, forces, self.system)
        joined.arrange(members, lengths)
        self.explained += joined.explained
        #: The columns, lines of prose, tables and sheets that were not read.
        self.not_read = [*self.schedule.not_read, *export.not_read]
        if all(any(categories.get(line.case, ())) for line in lines):
            self.not_read = [text for text in self.not_read if SAF_COMBINATIONS not in text]
        self._cases_by_row = {int(at): line.case for line in lines for at in line.rows}
        self._has_blocks = bool(export.blocks) and "case" not in records.headings
        self._lines = self._signed(joined.lines)
        #: The rows in use, by their index among the records.
        self.rows = np.sort(np.concatenate([line.rows for line in self._lines]))
        #: The greatest magnitude of each force in the rows that are used, by its column's name.
        self.peaks = {
            name: float(np.abs(np.nan_to_num(found)[:, self.rows]).max())
            for name, found in self._columns.items()
        }
        _refuse_if_axis_in_doubt(records, self.peaks, export.named if export.program else names)
        if "V_Ed" not in self.peaks:
            raise InputError(
                f"{records.table.place(records.header_number)}: there is no column of shear. Head it V, or V_max "
                + either('and V_min, or name yours with --column "Their name=V_Ed".', "and V_min.")
            )
        joined.check_joints(bool(members))
        self.warnings += joined.warnings
        self._check_order()
        if export.program:
            self._explain(export.program.name)
            self._warn_if_no_units(settings)

    def _design_lines(
        self, labels: Labels, categories: dict[str, list[str]], wanted: Collection[str]
    ) -> list[Line]:
        """Return the table's rows to check: those of the `wanted` load cases, or else of the design combinations.

        The rows come in groups, one for each diagram along the girder, such as a case's maxima. With no cases wanted,
        an unfactored or service case is kept too, with a warning, if its shear or moment exceeds that of every design
        combination. Raises InputError if no case is left.
        """
        lines, basis = labels.lines(), self.schedule.basis
        kinds, single = labels.kinds(lines, categories)
        rows: dict[str, list[int]] = {}
        for line in lines:
            rows.setdefault(line.case, []).extend(line.rows.tolist())
        columns = [self._columns[name] for name in ("V_Ed", "M_Ed") if name in self._columns]
        peaks = {
            case: np.array([np.abs([y[at] for y in ys]).max() for ys in columns]) for case, at in rows.items()
        }
        # A program's only load case may hold factored loads. Several load cases are single actions, to be combined.
        if not wanted and sum(kind is not Kind.MODE for kind in kinds.values()) > 1:
            kinds |= {case: Kind.ACTION for case in single if kinds[case] is Kind.UNKNOWN}
        choice = choose_cases(
            matching(kinds, wanted) if wanted else kinds, basis.takes_service_loads(0), kinds
        )
        kept = choice.kept
        doubted: dict[str, Kind]
        if wanted:
            kept = [*kept, *choice.left_out]
            self.explained.append(f"Of the table's {len(kinds)} cases, these are checked: {', '.join(kept)}.")
            doubted = {case: kind for case, kind in choice.left_out.items() if kind is not Kind.UNKNOWN}
        elif kept:
            greatest = np.max([peaks[case] for case in kept], axis=0)
            doubted = {
                case: kind
                for case, kind in choice.left_out.items()
                if kind is not Kind.MODE and (peaks[case] > greatest).any()
            }
            kept = [*kept, *doubted]
            left_out = {case: kind for case, kind in choice.left_out.items() if case not in doubted}
            if note := Choice(kept, left_out).note():
                self.explained.append(note)
        else:
            raise InputError(f"{self._records.table.place()}: {choice.refusal(basis.has_asd)}")
        why = "as it was chosen" if wanted else "since it exceeds the design combinations"
        self.warnings += [
            f"The case {case} is {kind.value}. It is checked as it stands, {why}."
            for case, kind in doubted.items()
        ]
        if all(case in single and kinds[case] is Kind.UNKNOWN for case in kept):
            self.warnings.append(
                "The table has load cases but no combination. Each is checked alone, with no load factor. Unless their "
                "loads are already factored, give the design combinations."
            )
        loaded = {case for case in kept if peaks[case].any()} or set(kept)
        return [line for line in lines if line.case in loaded]

    def not_checked(self, depth: float) -> list[str]:
        """Return a label for each axial, torsional or minor-axis force in the table that is too large to ignore.

        No method checks these forces. An example is "axial force (up to 250 kN)". `depth` is the web's, in m or ft.
        """
        peaks = self.peaks
        flange = max(peaks.get("M_Ed", 0.0) / depth, peaks["V_Ed"])
        return [
            f"{words} (up to {peaks[name]:.5g} {unit.label(self.system)})"
            for name, (words, unit, share) in _UNCHECKED.items()
            if peaks.get(name, 0.0) > share * flange * (depth if unit is KNM else 1)
        ]

    def _numbers(self, name: str) -> list[Numbers]:
        """Return the columns of numbers that the table has for one force, such as V, V_max and V_min for "V_Ed".

        A blank cell is recorded as an error. A column of maxima with no minima, or the reverse, is noted in `absent`.
        """
        records, stem, found = self._records, name.removesuffix("_Ed"), []
        if records.has(f"{stem}_max") != records.has(f"{stem}_min") and not records.has(name):
            other = "min" if records.has(f"{stem}_max") else "max"
            self.absent.append(f"the other half of the envelope (give {stem}_{other})")
        for one in (name, f"{stem}_max", f"{stem}_min"):
            if one in self.schedule.entries:
                found.append(
                    np.array([x if type(x) is float else np.nan for x in self.schedule.entries[one]])
                )
            elif records.has(one):
                found.append(records.numbers(one, self.system == "US"))
            else:
                continue
            if (blank := np.isnan(found[-1])).any():
                at = int(blank.argmax())
                records.report(at, one, "a number is needed at every station. Type 0 if there is none.")
        return found

    def _signed(self, lines: list[Line]) -> list[Line]:
        """Return `lines`, the rows of each diagram in an analysis program's table, without those marked "(all)".

        MIDAS's "(all)" holds only the larger of an envelope's maximum and minimum. Raises InputError if a case has
        "(all)" but lacks its maxima or its minima. Any other case that has only one of the two is noted in `absent`.
        """
        if not self._program:
            return lines
        steps: dict[str, set[str]] = {}
        for line in lines:
            steps.setdefault(line.case, set()).add(line.step.partition(" ")[0])
        for case, found in steps.items():
            if found & {"max", "min", "all"} and not found >= {"max", "min"}:
                if "all" in found:
                    raise InputError(
                        f"{self._records.table.place()}: the case '{case}' is given as (all), which does not show "
                        "both signs of the moment. Export its (max) and (min)."
                    )
                self.absent.append(f"the other half of the case '{case}' (give its Max and Min)")
        return [line for line in lines if line.step.partition(" ")[0] != "all"]

    def _goes_back(self, at: int) -> InputError:
        return InputError(
            f"{self._records.place(at, 'x')}: x goes back to {self.joined.x[at]:g}. Measure it from the end of the "
            "girder, and sort the rows by it. If another load case starts here, add a column 'case', and if "
            "another member does, a column 'member'."
        )

    def _check_order(self) -> None:
        records, positions = self._records, self.joined.x
        start, end = positions[self.rows].min(), positions[self.rows].max()
        for line in self._lines:
            x = positions[line.rows]
            if going_back := line.rows[1:][np.diff(x) < 0].tolist():
                raise self._goes_back(going_back[0])
            if x[0] > start or x[-1] < end:
                raise InputError(
                    f"{records.place(int(line.rows[0]), 'case')}: this case runs from x = {x[0]:g} to {x[-1]:g}, "
                    f"and the girder from {start:g} to {end:g}. Give every case the whole length."
                )

    def _explain(self, program: str) -> None:
        headings, words = self._records.headings, {"V_Ed": "shear", "M_Ed": "moment"}
        used = " and ".join(
            f"'{headings[name].text}' is the {word}" for name, word in words.items() if name in headings
        )
        self.explained.insert(
            0, f"The table is read in the layout of {program}{f': {used}' if used else ''}."
        )

    def _warn_if_no_units(self, settings: Settings) -> None:
        """Warn if neither the header of a program's shear column nor the settings state the units.

        Forces in kips that are read as kN would let nearly any girder pass.
        """
        shear = self._records.headings.get("V_Ed")
        if shear and not shear.unit and not settings.units:
            units = ", ".join(unit.label(self.system) for unit in (METRE, KN, KNM))
            self.warnings.append(
                f"The table states no units, so it is read in {units}. "
                "If the model has other units, write them in the headers."
            )

    @property
    def _always_in_order(self) -> bool:
        """Whether two rows at one station are surely the left and right sides of a jump, and not an envelope's bounds.

        That is so in an analysis program's export, and in a table whose members were joined end to end.
        """
        return bool(self._program or self.joined.joints)

    def _diagrams(self, name: str, line: Line, in_order: bool = False) -> list[Diagram]:
        x, rows = self.joined.x, line.rows
        loads = [column[rows] for one in ("V_Ed", "M_Ed") for column in self._columns.get(one, ())]
        rows = rows[~padding(x[rows], loads)]
        sign = self.joined.sign[rows] if name.startswith("V") else 1.0
        in_order = in_order or self._always_in_order
        return [
            one for y in self._columns.get(name, ()) for one in diagrams(x[rows], y[rows] * sign, in_order)
        ]

    def _case(self, name: str, lines: Sequence[Line]) -> Case:
        """Return the load case called `name`, with the shear and moment diagrams that the table's rows in `lines` give.

        Two rows at a station are read as the two sides of a jump if the moments then agree with the shears. Raises
        InputError if the rows had to be sorted by x and the sorted forces are not plausible.
        """
        enveloped = any(self._records.has(f"{letter}_{end}") for letter in "VM" for end in ("max", "min"))
        enveloped |= any(line.step.startswith(("max", "min")) for line in lines)
        for in_order in (False,) if enveloped or self._always_in_order else (True, False):
            shears, moments = (
                [one for line in lines for one in self._diagrams(force, line, in_order)]
                for force in ("V_Ed", "M_Ed")
            )
            if (case := load_case(name, shears, moments, enveloped)).together:
                break
        if name in self.joined.sorted:
            x = self.joined.x[lines[0].rows]
            # A mistyped station would be sorted too, and would leave a long gap.
            gaps = np.diff(x)
            is_even = len(x) > 2 and gaps[0] and gaps[-1] and (self._program or gaps.max() <= gaps.sum() / 4)
            if not is_even or not (case.together or (self._program and (enveloped or not moments))):
                raise self._goes_back(self.joined.sorted[name])
        return case

    def cases(self) -> list[Case]:
        """Return each load case with its shear and moment diagrams."""
        by_case: dict[str, list[Line]] = {}
        for line in self._lines:
            by_case.setdefault(line.case, []).append(line)
        return [self._case(name, lines) for name, lines in by_case.items()]

    def as_checked(self) -> Table:
        """Return the table with only the load cases that are checked.

        If titles or sheet names gave the cases' names, the table gains a column `case` that holds them.
        """
        records, layout = self._records, self._records.layout
        head, width = records.table.rows[layout.header : layout.first], len(layout.headings)
        cases = {index: self._cases_by_row.get(at) for at, index in enumerate(records.indexes)}
        names = {layout.header: "case", **cases} if self._has_blocks else {}
        kept = {
            records.table.numbers[index]: [*(row + [None] * width)[:width], names[index]]
            if index in names
            else row
            for index, row in enumerate(records.table.rows)
            if cases.get(index, "") is not None and (index < layout.first or row not in head)
        }
        return replace(records.table, numbers=list(kept), rows=list(kept.values()))

    def rivals(self) -> Iterator[tuple[Case, Rival]]:
        """Yield each unread column or row that may hold forces, as an extra load case with a question for the user."""
        x = self.joined.x[self.rows]
        for rival in self.schedule.rivals:
            columns = [
                np.array(
                    [rival.changes.get(name, {}).get(at) or 0.0 for at in self.rows.tolist()], dtype=float
                )
                for name in ("V_Ed", "M_Ed")
            ]
            if np.any(columns):
                order = np.argsort(x, kind="stable")
                shears, moments = (diagrams(x[order], column[order]) for column in columns)
                yield Case("not read", shears, moments, 0, True), rival

    def service(self) -> dict[str, list[Diagram]]:
        """Return a dict from each column of a bridge's construction, fatigue or service forces to its diagrams.

        The keys are those of "V_con", "V_fat", "V_ser" and "M_ser" that the table has.
        """
        given = [name for name in SERVICE if name in self._columns]
        return {name: [one for line in self._lines for one in self._diagrams(name, line)] for name in given}

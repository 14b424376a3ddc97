"""The list of a design code's rules, and their digest."""

import os
import subprocess
import sys
from functools import cache

import pytest
from openpyxl import load_workbook

from xlgirder.calc import KN, NONE, Check, Input, Method, quantity, step, use, verdict, warn
from xlgirder.cli import main
from xlgirder.girder import combinations
from xlgirder.girder.moving import vehicles
from xlgirder.girder.report import rules
from xlgirder.methods.codes.details.by_code import DETAILS
from xlgirder.methods.codes.lengths import LATERAL
from xlgirder.methods.codes.rules import by_code, fingerprint, hashed

listed = cache(lambda code: [rule for own in rules.rules(code, "SI").values() for rule in own])


def method(factor=0.9, title="Resistance", symbol="R", default=1.1, limit=5, swapped=False, rule=False):
    def procedure():
        F, gamma = use(Input("F", "F", title, KN)), use(Input("gamma", "γ", title, default=default))
        R = factor * quantity(100, KN)
        R = step(symbol, KN, title, f"Clause of {title}", R * gamma if swapped else R / gamma)
        warn(title, gamma > limit, f"{title} is high.")
        return verdict(R, [Check(title, step("U_F", NONE, title, "", F / R), F, R, rule=rule)], F != 0)

    return Method("trial", title, procedure, (), None, (title,), ())


def test_a_fingerprint_follows_formulas_and_constants_and_not_wording():
    assert fingerprint(method()) == fingerprint(method(title="Strength", symbol="N_Rd"))
    changes = ({}, {"factor": 0.9000001}, {"default": 1.0}, {"limit": 6}, {"swapped": True}, {"rule": True})
    assert len({fingerprint(method(**change)) for change in changes}) == len(changes)
    assert hashed([0.1 + 0.2, 2, -0.0]) == hashed([0.3, 2.0, 0])


def test_the_digest_follows_a_combination_and_is_the_same_in_another_process(monkeypatch):
    before = {code: rules.digest(code) for code in by_code()}
    script = "from xlgirder.girder.report.rules import digest; print(digest('en1993'))"
    other = subprocess.check_output([sys.executable, "-c", script], env=os.environ | {"PYTHONHASHSEED": "7"})
    assert other.decode().strip() == before["en1993"] and len(set(before.values())) == len(before)
    monkeypatch.setitem(combinations._IMPOSED, "E", (1.0, 0.9, 0.7))
    assert rules.digest.__wrapped__("en1993") != before["en1993"]
    assert rules.digest.__wrapped__("aisc") == before["aisc"]


@pytest.mark.parametrize("code", DETAILS)
def test_every_method_that_a_girder_uses_is_in_the_register(code):
    assert {LATERAL[code], *(one for one in DETAILS[code] if isinstance(one, Method))} < set(by_code()[code])


@pytest.mark.parametrize("code", by_code())
def test_every_step_is_listed_once_with_a_worked_number(code):
    keys = [(rule.clause, rule.title, rule.formula) for rule in listed(code)]
    assert len(set(keys)) == len(keys)
    worked = {(rule.clause, rule.formula.partition(" = ")[0]): rule.worked for rule in listed(code)}
    for one in by_code()[code]:
        for label in (x.data for x in one.trace.steps.values() if x is not one.results["utilisation"]):
            assert any(character.isdigit() for character in worked[label.source, label.symbol]), label


def test_a_codes_vehicles_are_listed_and_enter_its_digest(monkeypatch):
    loads = {rule.title: rule.formula for rule in listed("en1993")}
    assert loads["LM1, for strength"].startswith("Axles of 300, 300 kN, spaced at 1.2 m, with 27 kN/m")
    before = rules.digest("en1993")
    monkeypatch.setattr(vehicles, "_GAMMA_Q", 1.5)
    assert rules.digest.__wrapped__("en1993") != before


def test_how_each_rule_is_sourced():
    sourced = {rule.title: rule.sourced for code in ("aisc", "en1993") for rule in listed(code)}
    assert sourced["Plastic shear resistance"].startswith("(R)")
    # Only one of its cases lacks a second source.
    assert sourced["Shear buckling factor of the web"].startswith("(R)")
    assert (sourced["Thrust from the tension field"], sourced["Torsion constant"]) == (
        "Restated",
        "Mechanics",
    )
    assert sourced["Gradient factor for M_Ed"] == "Our own"


def test_the_command_writes_the_workbook(tmp_path, capsys):
    path = tmp_path / "rules.xlsx"
    assert main(["validate", "--rules", "AISC", "--units", "US", "-o", str(path)]) == 0
    assert capsys.readouterr().out.splitlines()[-1].endswith(rules.digest("aisc"))
    rows = list(load_workbook(path)["Rules"].values)
    assert rules.digest("aisc") in rows[1][0] and any(row[-1] == "Initials" for row in rows)
    assert any("1.2 dead + 1.2 surfacing + 1.6 imposed + 0.5 roof" in str(row[3]) for row in rows)
    assert main(["validate", "--rules", "cardiff"]) == 2 and "en1993" in capsys.readouterr().err


def test_regression_the_digests_are_unchanged():
    """These are our own outputs. Update one only for a deliberate change of rules, which offices must verify."""
    assert {code: rules.digest(code) for code in by_code()} == {
        "aashto": "B6A2-FAF1-89EE",
        "aisc": "0AC2-F483-5076",
        "en1993": "FE90-1F26-DEED",
        "en1999": "67A9-7929-3DBE",
    }


def test_combinations_share_a_line_only_if_every_mix_of_their_factors_is_used():
    lines = {
        line for code in ("aisc", "aashto") for rule in listed(code) for line in rule.formula.split("\n")
    }
    assert {"1 dead + 1 surfacing + 0.6 wind", "0.6 dead + 0.6 surfacing + 0.6 wind"} < lines
    assert "Strength I: (1.25 or 0.9) dead + (1.5 or 0.65) surfacing + 1.75 imposed" in lines


def test_every_category_of_imposed_load_is_named():
    found = rules.rules("en1999", "SI")
    text = " ".join([*found, *(rule.title for rule in listed("en1999"))])
    assert all(f"category {letter}" in text for letter in "ABCDEFG")


def test_a_check_says_when_it_is_not_done():
    formulas = {rule.title: rule.formula for rule in listed("en1993")}
    assert formulas["Check: stiffener"] == "Listed as not checked if a is given and b_t is blank"
    assert formulas["Check: lateral buckling"].endswith("\nListed as not checked if L_b is blank")
    assert {"Check: stiffener welds", "Check: web-to-flange welds"} < set(formulas)
    assert not any("True" in rule.formula for rule in listed("en1999"))


def test_a_borrowed_or_extended_rule_is_marked_as_our_own():
    aisc, aashto = ({rule.title: rule.sourced for rule in listed(code)} for code in ("aisc", "aashto"))
    assert (aisc["Hybrid factor"], aashto["Hybrid factor"]) == ("Our own", "Restated")
    assert aashto["Flange resistance to local buckling"] == "Our own"

"""The classification of each cross-section of a girder for bending, such as "Class 3" or "Slender web"."""

from collections.abc import Callable

from xlgirder.girder.assessment import Assessment
from xlgirder.girder.checks.panels import HOGGING
from xlgirder.girder.checks.workings import Working
from xlgirder.sheets.derivation import Derivation

#: Gives the value of a step, by its key.
Steps = Callable[[str], float]


def _eurocode(derivation: Derivation, step: Steps) -> str:
    if "class 1 or 2" in derivation.form(derivation.method.trace.steps["M_c_Rd"].args[0]).labels:
        return "Class 1 or 2"
    if step("n_eff") > 0:
        return "Class 3 or 4, with flats"
    # The limits of EN 1993-1-1 Table 5.2, on the outstand's b/(t·ε) and the web's hw/(tw·ε).
    psi, web = step("psi"), 28.4 * step("lambda_p") * step("k_sigma") ** 0.5
    limit = 42 / (0.67 + 0.33 * psi) if psi > -1 + 1e-9 else 62 * (1 - psi) * (-psi) ** 0.5
    return "Class 3" if step("s_f") <= 14 and web <= limit else "Class 4"


def _element(slenderness: float, compact: float, noncompact: float) -> str:
    if slenderness > noncompact:
        return "slender"
    return "compact" if slenderness <= compact else "noncompact"


def _flange(step: Steps) -> str:
    return f"{_element(step('lambda_f'), step('lambda_pf'), step('lambda_rf'))} flange"


def _aisc(_: Derivation, step: Steps) -> str:
    web = _element(step("lambda_w"), step("lambda_pw"), step("lambda_rw"))
    return f"{web.capitalize()} web, {_flange(step)}"


def _aashto(_: Derivation, step: Steps) -> str:
    return f"{'Slender' if step('lambda_w') > step('lambda_rw') else 'Nonslender'} web, {_flange(step)}"


_BY_CODE = {"en1993": _eurocode, "aisc": _aisc, "aashto": _aashto}


def _class(result: Assessment, working: Working) -> str:
    derivation, steps = (
        Derivation(working.method, working.entries, result.girder.system),
        working.method.trace.steps,
    )
    return _BY_CODE[working.method.name](derivation, lambda key: float(derivation.value(steps[key])))


def section_classes(result: Assessment) -> dict[int, str]:
    """Return a dict from the index of each cross-section to its classification in words, such as "Class 3".

    The text gives both classes where sagging and hogging differ. The dict is empty unless the code is EN 1993, AISC or
    AASHTO.
    """
    method, senses = result.girder.method, dict[int, dict[str, Working]]()
    for working in (one.working for one in result.worked):
        if working.method is method and method.name in _BY_CODE:
            sense = "hogging" if HOGGING in working.remarks else "sagging"
            senses.setdefault(working.section, {}).setdefault(sense, working)
    found = {}
    for section, workings in senses.items():
        classes = {sense: _class(result, working) for sense, working in workings.items()}
        both = "; ".join(f"{text} in {sense}" for sense, text in classes.items())
        found[section] = both if len(set(classes.values())) > 1 else next(iter(classes.values()))
    return found

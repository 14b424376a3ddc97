"""Makes the expected values in ../data/ with three independent programs. It uses nothing of xlgirder.

    pip install metku==0.1.35 pyaisc360==0.1.1 civilpy==0.6.1
    python -m tests.methods.codes.details.peers

The peers are not dependencies. Columns named `peer_*` are their results; the others are the seeded inputs.
"""

import math

from tests.methods.codes.peers import store

E = 29_000


def _rounded(**sizes):
    return {name: float(f"{size:.4g}") for name, size in sizes.items()}


def _section(draw, depths, grades):
    hw = draw.uniform(*depths)
    tw, bf = hw / math.exp(draw.uniform(math.log(15), math.log(250))), hw * draw.uniform(0.2, 0.5)
    fyw = draw.choice(grades)
    steels = {"fyw": fyw, "fyf": draw.choice([fy for fy in grades if fyw <= fy < 1.41 * fyw])}
    return _rounded(hw=hw, tw=tw, bf=bf, tf=max(bf / draw.uniform(8, 28), 1.1 * tw)) | steels


def en1993_load(draw):
    from metku.eurocodes.en1993.en1993_1_5 import transverse_force_resistance

    e, kind = _section(draw, (400, 3000), (235, 275, 355, 460)), draw.choice("abc")
    e |= _rounded(
        a=e["hw"] * math.exp(draw.uniform(-1, 1.7)) * (draw.random() < 0.8),
        ss=e["hw"] * math.exp(draw.uniform(-4, 0.2)),
        c=e["hw"] * draw.uniform(0, 0.3) * (kind == "c") * (draw.random() < 0.6),
    )
    sizes = [e[name] for name in ("fyw", "hw", "tw", "fyf", "bf", "tf", "ss", "a")]
    F = transverse_force_resistance(*sizes, kind, e["c"])
    return e | {"a": e["a"] or "", "load_type": kind, "peer_F": F / 1e3}


def aisc_load(draw):
    from pyaisc360 import Basis
    from pyaisc360 import chapter_j as code

    e = _section(draw, (24, 120), (36, 50, 70))
    hw, tw, tf, fy = (e[name] for name in ("hw", "tw", "tf", "fyw"))
    e |= _rounded(ss=hw * math.exp(draw.uniform(-3.5, -0.7)), Lb=e["bf"] * hw / tw / draw.uniform(0.8, 2.8))
    e |= {"weld": draw.choice([0, 0.25, 0.3125]), "place": draw.choice(["end", "interior"])}
    e |= {"design": draw.choice(["LRFD", "ASD"]), "restraint": draw.choice(["none", "rotation"])}
    basis = Basis[e["design"]]
    where = {"near_member_end": e["place"] == "end", "basis": basis}
    yields = code.web_local_yielding(fy, tw, tf + e["weld"], e["ss"], **where)
    cripples = code.web_local_crippling(tw, tf, hw + 2 * tf, e["ss"], E, fy, **where)
    held = e["restraint"] == "rotation"
    sways = code.web_sidesway_buckling(
        960_000, tw, tf, hw, e["Lb"], e["bf"], flange_restrained_against_rotation=held, basis=basis
    )
    return e | {
        "peer_Rn": min(yields.nominal, cripples.nominal),
        "peer_yielding": yields.available,
        "peer_crippling": cripples.available,
        "peer_sidesway": sways.available if sways else "",
        "peer_buckling": code.web_compression_buckling(tw, hw, E, fy, **where).available,
    }


def bearing(draw):
    """Return one bearing stiffener's inputs and the programs' results.

    The programs take the area in contact and AISC's column section as given, so this function works them out.
    """
    from civilpy.structural.aashto.lrfd import steel
    from pyaisc360 import chapter_e, chapter_j

    e = _section(draw, (24, 120), (36, 50, 70))
    hw, tw, fy = e["hw"], e["tw"], e["fyw"]
    bt = (e["bf"] - tw) / 2 * draw.uniform(0.3, 0.99)
    e |= _rounded(bt=bt, tp=bt / draw.uniform(6, 15), clip=bt * draw.uniform(0.05, 0.4))
    e["weld"], bt, tp = draw.choice([0.25, 0.3125, 0.375]), e["bt"], e["tp"]
    contact, area = 2 * (bt - e["clip"]) * tp, 2 * bt * tp + 25 * tw**2
    ratio = 0.75 * hw / math.sqrt((tp * ((2 * bt + tw) ** 3 - tw**3) + 25 * tw**4) / 12 / area)
    if ratio <= 25:
        aisc = chapter_j.element_compression_strength(fy, area, ratio).available
    else:
        stress = chapter_e.flexural_buckling_stress(fy, chapter_e.elastic_buckling_stress(ratio, E))
        aisc = chapter_e.PHI_C * stress * area
    column = steel.bearing_stiffener_effective_column(bt, tp, tw, hw, fy, web_under_stiffener=False)
    return e | {
        "peer_column": column.phi * column.capacity,
        "peer_bearing": steel.bearing_stiffener_resistance(contact, fy).capacity,
        "peer_outstand": steel.bearing_stiffener_width(bt, tp, fy).capacity,
        "peer_aisc_column": aisc,
        "peer_aisc_bearing": chapter_j.surface_bearing_strength(fy, contact).available,
        "peer_fillet": steel.fillet_weld_resistance(e["weld"]).capacity,
        "peer_aisc_fillet": chapter_j.fillet_weld_strength(70, e["weld"] / math.sqrt(2)).available,
    }


if __name__ == "__main__":
    store(en1993_load, aisc_load, bearing)

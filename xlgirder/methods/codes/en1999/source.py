"""The reference to EN 1999-1-1, and its factor ε for the proof stress."""

from xlgirder.calc import MPA, Source, Value, quantity, sqrt

EN1999 = Source("EN 1999-1-1", "EN 1999-1-1:2007, Eurocode 9: Design of aluminium structures, general rules")


def epsilon(fo: Value) -> Value:
    return sqrt(quantity(250, MPA) / fo)

"""Running a check of details, with its results in the user's units."""

from functools import cache

import numpy as np

from xlgirder.calc.plan import Plan
from xlgirder.methods.codes.details.by_code import DETAILS

EVERY = {method.name: method for details in DETAILS.values() for method in details if method}


@cache
def _plan(method):
    shown = [expr for check in method.checks for expr in check.shown.values()]
    return Plan(method.trace, method.plan.results, [*method.trace.steps.values(), *shown])


class Result:
    """The results of a check of details, indexed by a step's key. Single inputs give numbers, and lists give arrays."""

    def __init__(self, name, system="SI", /, **entries):
        self.method = EVERY[name]
        self.run = _plan(self.method).run(
            {n: x for n, x in entries.items() if n in self.method.inputs}, system
        )
        self.errors = self.run.errors

    def _plain(self, values):
        return values.item() if self.run.size == 1 else np.asarray(values)

    def __getitem__(self, key):
        results = self.method.results
        return self._plain(self.run.shown(results[key] if key in results else self.method.trace.steps[key]))

    def state(self, name):
        (check,) = (check for check in self.method.checks if check.name == name)
        return self._plain(self.run[check.shown["state"]])

"""A limit on the solving done for one cell, since Excel cannot interrupt a function.

The work is counted in the seconds that each solver declares, never by a clock, and a cached result counts too. So a
formula is allowed or refused alike on every computer. Nothing is counted outside a `limited` block.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from typing import TypeVar

T = TypeVar("T")

MOST_SECONDS = 120


class TooMuchWorkError(Exception):
    """Raised when one cell's formula would need more than 120 estimated seconds of numerical solving.

    It ends the whole call, whereas an InputError would spoil one panel only.
    """


@dataclass
class Account:
    """The estimated seconds of solving that one cell's formula has used so far."""

    spent: float = 0.0
    #: How many times the work in hand is still to be done, this time included.
    repeats: float = 1.0


_ACCOUNT: ContextVar[Account | None] = ContextVar("account", default=None)


class limited:
    """A context manager within which solvers' estimated seconds are added up, and refused past the limit for one cell.

    A nested block starts from the outer block's total, and adds nothing to it. This is a class because that is faster
    than a generator.
    """

    def __enter__(self) -> Account:
        outer = _ACCOUNT.get()
        account = replace(outer) if outer else Account()
        self._token = _ACCOUNT.set(account)
        return account

    def __exit__(self, *_: object) -> None:
        _ACCOUNT.reset(self._token)


def counting() -> bool:
    """Return whether solving time now counts against the limit for one cell, as it does in a `limited` block."""
    return _ACCOUNT.get() is not None


def spend(seconds: float) -> None:
    """Add the estimated `seconds` of the next solving to the total for the present cell's formula.

    Raises TooMuchWorkError if the total, with any repeats of this work still to come, would pass the limit. Outside a
    `limited` block it does nothing.
    """
    account = _ACCOUNT.get()
    if account is None:
        return
    foreseen = account.spent + seconds * account.repeats
    if foreseen > MOST_SECONDS:
        raise TooMuchWorkError(
            f"This formula asks for {foreseen:,.0f} s of solving or more, and the limit for one formula is "
            f"{MOST_SECONDS} s. Give it fewer panels, use a larger step in a search, or run the panels as a schedule."
        )
    account.spent += seconds


@contextmanager
def repeated(times: float) -> Iterator[None]:
    """Declare that the solving in this block will be done `times` times in all, as in a loop.

    Its estimated time is multiplied by `times` when it is tested against the limit for one cell, so a total that is too
    large is refused on the first pass.
    """
    account = _ACCOUNT.get() or Account()
    outer, account.repeats = account.repeats, account.repeats * times
    try:
        yield
    finally:
        account.repeats = outer


def in_turn(panels: Sequence[T]) -> Iterator[T]:
    """Yield each panel in turn, for a loop that solves the panels one by one.

    Each panel's estimated time is taken as typical of the remaining panels. So a loop that would pass the time limit
    for one cell is refused early.
    """
    for done, panel in enumerate(panels):
        with repeated(len(panels) - done):
            yield panel

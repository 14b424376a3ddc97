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
    """Raised when one formula asks for too much solving.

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
    """A context manager that counts the work done within it against the limit for one cell.

    It is a class because that is faster.
    """

    def __enter__(self) -> Account:
        outer = _ACCOUNT.get()
        account = replace(outer) if outer else Account()
        self._token = _ACCOUNT.set(account)
        return account

    def __exit__(self, *_: object) -> None:
        _ACCOUNT.reset(self._token)


def counting() -> bool:
    """Return whether work is being counted, which it is only within a `limited` block."""
    return _ACCOUNT.get() is not None


def spend(seconds: float) -> None:
    """Count the estimated seconds of work that is about to be done.

    Raises TooMuchWorkError if the call would pass the limit.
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
    """Tell the limit on a cell's work that the work in this block will be done `times` times in all.

    A total that is too large is then refused on the first pass.
    """
    account = _ACCOUNT.get() or Account()
    outer, account.repeats = account.repeats, account.repeats * times
    try:
        yield
    finally:
        account.repeats = outer


def in_turn(panels: Sequence[T]) -> Iterator[T]:
    """Yield each panel in turn, for a loop that solves the panels one by one.

    Each panel's work is taken as typical of the remaining panels, so that too large a total is refused early.
    """
    for done, panel in enumerate(panels):
        with repeated(len(panels) - done):
            yield panel

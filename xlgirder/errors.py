"""`InputError`, which reports bad input, and the message that a user gets for any other exception."""


class InputError(ValueError):
    """Raised for bad input. The message names the value, its place and the remedy.

    It is a ValueError, and is the only exception that `calculate` and `check_girder` raise on purpose.

    >>> from xlgirder import InputError, calculate
    >>> try:
    ...     calculate("cardiff", 1500, 1000, -6, 300, 20, 355, 355)
    ... except InputError as error:
    ...     print(str(error).split(".")[0])
    tw = -6 is out of range
    """


def explained(error: BaseException) -> str:
    """Return the text to show the user for an exception that has stopped a command or a ribbon button.

    Bad input and file errors keep their own message. Lack of memory gets a remedy, and any other exception is reported
    as a fault in the program.
    """
    if isinstance(error, InputError | OSError):
        return str(error)
    if isinstance(error, MemoryError):
        return (
            "The computer ran out of memory, so there is no result. Close other programs, or split the job."
        )
    return _unexpected(error)


def _unexpected(error: BaseException) -> str:
    """Return the message for a fault in the program, naming the last line of xlgirder that ran."""
    place, trace = "", error.__traceback__
    while trace:
        module = trace.tb_frame.f_globals.get("__name__", "")
        if module.startswith("xlgirder."):
            place = f" in {module}, line {trace.tb_lineno}"
        trace = trace.tb_next
    return (
        "An unexpected error stopped the work, so there is no result. Please report it, with your input: "
        f"{type(error).__name__}{place}: {error}"
    )

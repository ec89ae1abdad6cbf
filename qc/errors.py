"""The one exception that bad input raises."""

from collections.abc import Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """Input that cannot be judged. The message names the place, the cause and the cure."""


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put `place` in front of any `InputError` raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def described(error: BaseException) -> str:
    """Any failure in one line, without a traceback."""
    if isinstance(error, InputError):
        return str(error)
    if isinstance(error, MemoryError):
        return "there is not enough memory for this; split the input into smaller lots"
    if isinstance(error, OSError):
        return f"{error.filename or 'the system'}: {error.strerror or error}"
    return (
        f"a fault in lotqc stopped it ({type(error).__name__}: {error}), and no verdict was given; "
        "please report it with the files. QC_DEBUG=1 shows where it happened"
    )

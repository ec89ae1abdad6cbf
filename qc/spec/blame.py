"""Tells which key of a table an error of a standard is about."""

from collections.abc import Iterator
from contextlib import contextmanager

from msgspec import Struct

from qc.core.errors import InputError
from qc.spec.faults import FieldError
from qc.spec.tables import fields_of

# By the key of the error's wording: the spec's keys that it may be about, of which a table has one.
BLAMED: dict[str | None, tuple[str, ...]] = {}


@contextmanager
def blaming(model: type[Struct]) -> Iterator[None]:
    """Lay a standard's error to its key in this model. One about no single key stays with the table."""
    try:
        yield
    except InputError as error:
        for key in (*BLAMED.get(error.key, ()), error.values.get("key")):
            if isinstance(key, str) and key in fields_of(model):
                raise FieldError(key, error.message) from None
        raise

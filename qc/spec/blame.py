"""Tells which key of a table an error of a standard is about."""

from collections.abc import Iterator
from contextlib import contextmanager

from msgspec import Struct

from qc.core.errors import InputError
from qc.spec.faults import FieldError
from qc.spec.tables import fields_of

# By the key of an error's wording, the spec's keys that it may be about. The first that is given is blamed.
BLAMED: dict[str | None, tuple[str, ...]] = {
    "iso286.size": ("bore",),
    "iso606.unknown_chain": ("chain",),
    "iso606.strands": ("strands",),
    "tcvn1785.no_chain": ("chain",),
    "tcvn1785.unknown_chain": ("chain",),
    "tcvn1785.roller_too_large": ("roller_diameter",),
    "tcvn1785.two_starts": ("starts",),
    "tcvn1785.teeth": ("teeth",),
    "tcvn1785.no_class": ("class",),
    "tcvn1785.no_class_3": ("class",),
    "tcvn1785.arc_tip_factor": ("tip_factor",),
    "tcvn3209.one_hole": ("datum",),
    "tcvn3209.base_hole": ("base_hole",),
    "tcvn6375.unknown_chain": ("chain", "designation"),
    "tcvn6375.marked_small": ("roller",),
    "tcvn6375.marked_large": ("roller",),
    "tcvn6375.no_large_roller": ("roller",),
    "tcvn6375.no_attachments": ("attachments",),
    "tcvn6375.width_factor": ("width_factor",),
    "tcvn6375.half_count": ("cut",),
    "tcvn6375.seats_overlap": ("cut", "teeth"),
    "tcvn6375.teeth": ("teeth",),
    "tcvn8033.no_bearing": ("designation",),
    "tcvn8033.other_bore": ("bore",),
    "tcvn8033.other_class": ("class",),
    "tcvn8033.capped_width": ("series",),
    "tcvn8033.no_series": ("series",),
    "tcvn8033.no_bore": ("bore", "designation"),
    "tcvn8033.annex_a": ("bore", "designation"),
    "tcvn8033.class_ends": ("class", "designation"),
    "tcvn8033.left_out": ("designation",),
    "tcvn8033.tapered_bore": ("designation",),
    "tcvn8033.two_readings": ("designation",),
    "tcvn8033.near_number": ("designation",),
    "tcvn8033.unknown_number": ("designation",),
}

_NAMING_THEIR_KEY = ("tcvn1785.other_size", "tcvn1785.short_pitch_key")


@contextmanager
def blaming(given: Struct) -> Iterator[None]:
    """Lay a standard's error to its key in this table. One about no single key stays with the table."""
    try:
        yield
    except InputError as error:
        if key := _blamed(error, given):
            raise FieldError(key, error.message) from None
        raise


def _blamed(error: InputError, given: Struct) -> str | None:
    if error.key in _NAMING_THEIR_KEY:
        return str(error.values["name"])
    fields = fields_of(type(given))
    keys = [key for key in BLAMED.get(error.key, ()) if key in fields]
    for key in keys:
        if getattr(given, fields[key].name) is not None:
            return key
    return keys[0] if keys else None

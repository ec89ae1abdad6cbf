"""The forms in which every standard shows its arithmetic, and says what a spec still lacks.

A formula is written once, with a decimal point, so both languages show the same arithmetic.
"""

from qc.plan import Characteristic
from qc.plan.characteristic import Side
from qc.wording import Figure, Message

BOTH_LIMITS: tuple[Side, ...] = ("lower", "upper")


def formula(text: str) -> Message:
    """Arithmetic that needs no words."""
    return Message("derivation.formula", formula=Figure(text))


def nominal_only(text: str) -> Message:
    """The arithmetic of a size that the standard does not limit."""
    return Message("derivation.nominal_only", formula=Figure(text))


def at_most(text: str) -> Message:
    """The arithmetic of an upper limit."""
    return Message("derivation.at_most", formula=Figure(text))


def no_cell(name: str) -> Message:
    """Why a size has no limit, where its table leaves a gap."""
    return Message("derivation.no_cell", name=name)


def wants_keys(*keys: str) -> Message:
    """The spec must add these keys to `[sprocket]`."""
    return Message("derivation.wants_keys", keys=keys)


def bore_without_its_key(clause: str) -> Characteristic:
    """A sprocket's bore, where the spec does not say how large it is."""
    derivation = Message("derivation.bore_needs_key")
    return Characteristic(name="bore", clause=clause, derivation=derivation, wants=wants_keys("bore"))


def wants_limits(name: str) -> Message:
    """The spec must add `[limits.NAME]`."""
    return Message("derivation.wants_limits", name=name)


def wants_lower(name: str) -> Message:
    """The spec must add `lower` to `[limits.NAME]`."""
    return Message("derivation.wants_lower", name=name)

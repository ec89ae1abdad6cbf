"""Lot inspection to TCVN standards.

`inspect`, `Inspection`, `InputError` and `__version__` are the whole public API. Every submodule is internal.
"""

from typing import TYPE_CHECKING

from qc.core.errors import InputError

if TYPE_CHECKING:
    from qc.services.api import Inspection, inspect

__version__ = "1.0.0"
__all__ = ["InputError", "Inspection", "__version__", "inspect"]


def __getattr__(name: str) -> object:
    """Load the judge, and numpy with it, only when it is asked for."""
    if name in ("Inspection", "inspect"):
        from qc.services import api

        return getattr(api, name)
    raise AttributeError(f"module 'qc' has no attribute {name!r}")

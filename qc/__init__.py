"""Lot inspection to TCVN standards.

`inspect`, `Inspection`, `InputError` and `__version__` are the whole public API. Every submodule is internal.
"""

from qc.core.errors import InputError
from qc.services.api import Inspection, inspect

__version__ = "1.0.0"
__all__ = ["InputError", "Inspection", "__version__", "inspect"]

"""A spec's TOML, checked and made into a plan.

`qc.spec.editing` changes a spec and writes it back. It is not handed on here, as it loads tomlkit.
"""

from qc.spec.faults import Fault, Field, SpecError
from qc.spec.loading import from_bytes, load
from qc.spec.starting import starter

__all__ = ["Fault", "Field", "SpecError", "from_bytes", "load", "starter"]

"""The guard: it holds a lot for what its files hold and nobody judged. It knows no layout."""

from qc.judge.guard.evidence import Evidence
from qc.judge.guard.rules import holds

__all__ = ["Evidence", "holds"]

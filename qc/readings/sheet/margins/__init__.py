"""A role for each cell that no table took: titles, sums, signatures, notes, and sheets without a table.

`margin` finds each cell's labels. Then the first rule of `numbers` or of `texts` that fits gives its role,
and `results` ties a verdict to its characteristic.
"""

from qc.readings.sheet.margins.accounting import account_for
from qc.readings.sheet.margins.margin import Span

__all__ = ["Span", "account_for"]

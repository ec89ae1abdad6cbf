"""The rows under a header: which are the table's own, and which say something of each column.

Any other row is left to the margins, where it counts as no part and the guard sees its numbers.
"""

from qc.readings.sheet.rows.body import Body
from qc.readings.sheet.rows.ids import counts_rows, unlabelled_ids
from qc.readings.sheet.rows.sorting import sort_rows

__all__ = ["Body", "counts_rows", "sort_rows", "unlabelled_ids"]

"""The readings of a gauge study, each with its part, its operator and its trial.

`files` gathers all that a file holds, and `reader` picks one characteristic from it and checks it.

A sheet is read in steps: `blocks` finds its tables, `columns` and `tiers` say what their headings mean,
`body` takes the readings, `derived` refuses those that only look like readings, and `margins` accounts
for every other number.
"""

from qc.readings.gauge.model import Reading, Study
from qc.readings.gauge.reader import read_study

__all__ = ["Reading", "Study", "read_study"]

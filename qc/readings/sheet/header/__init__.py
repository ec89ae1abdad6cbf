"""A table's header: the label of each column, from one row or from several, and what each label means."""

from qc.readings.sheet.header.by_content import correct_by_content
from qc.readings.sheet.header.model import At, Header, Shape
from qc.readings.sheet.header.reading import read_header

__all__ = ["At", "Header", "Shape", "correct_by_content", "read_header"]

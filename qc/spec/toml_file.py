"""A spec or a lab.toml: its text, its tables, and the faults that are found in it."""

import re
from dataclasses import replace

from qc.core.errors import InputError
from qc.core.place import Place
from qc.spec import syntax
from qc.spec.decoding import decode
from qc.spec.faults import Fault, Faults, Field, SpecError, leading_to
from qc.spec.model import Table
from qc.spec.statements import parsed, statements, straightened

LARGEST_FILE = 4 * 2**20


class TomlFile:
    """Reads as much as can be read. It raises `SpecError` at once only if nothing can."""

    def __init__(self, content: bytes, name: str) -> None:
        self.name = name
        self.faults = Faults()
        try:
            text = decode(content, name)
        except InputError as error:
            raise SpecError([Fault(field=(), message=error.message, place=error.place)]) from None
        self.line_end = "\r\n" if "\r\n" in text else "\n"
        self.text = re.sub(r"\r\n?", "\n", text)

        table = parsed(self.text)
        if table is None:
            self.text = straightened(self.text)
            table = parsed(self.text)
        if table is None:
            table = syntax.salvaged(self.text, name, self.faults)
        if table is None:
            raise self._error()
        self.table: Table = table

    def raise_faults(self) -> None:
        """Raise all that were found, if any were."""
        if self.faults.found:
            raise self._error()

    def _error(self) -> SpecError:
        lines: dict[Field, int] = {}
        for statement in statements(self.text):
            for field in leading_to(statement.field or ())[:-1]:
                lines.setdefault(field, statement.line)

        placed = []
        for fault in self.faults.found:
            line = next((lines[field] for field in leading_to(fault.field) if field in lines), None)
            placed.append(replace(fault, place=fault.place or Place(self.name, row=line)))
        return SpecError(sorted(placed, key=lambda fault: fault.line or 0))

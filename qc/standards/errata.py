"""Where this program departs from the printed copies of the standards, and why."""

from collections.abc import Iterable

from qc.standards.tables import Row, table


def errata(ids: Iterable[str] | None = None) -> list[Row]:
    """The errata with these ids, or all of them, in the order of the table.

    The columns that are shown, `place`, `printed` and `used`, each have a Vietnamese twin that ends in `_vi`.
    """
    if ids is None:
        return list(table("errata"))
    wanted = set(ids)
    return [row for row in table("errata") if row["id"] in wanted]


def of_cells(*ids: str) -> tuple[str, ...]:
    """Those of these table cells that have an erratum."""
    return tuple(row["id"] for row in errata(ids))

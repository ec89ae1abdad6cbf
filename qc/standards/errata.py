"""Where this program departs from the printed copies of the standards, and why."""

from collections.abc import Iterable

from qc.standards.tables import Row, table


def errata(ids: Iterable[str] | None = None) -> list[Row]:
    """The errata with these ids, or all of them, in the order of the table."""
    if ids is None:
        return list(table("errata"))
    wanted = set(ids)
    return [row for row in table("errata") if row["id"] in wanted]


def in_language(erratum: Row, lang: str) -> dict[str, str]:
    """The columns that are shown. Each text has a Vietnamese twin, whose column ends in `_vi`."""
    texts = {key: erratum.get(f"{key}_{lang}", erratum[key]) for key in ("place", "printed", "used")}
    return {"standard": erratum["standard"], **texts}


def of_cells(*ids: str) -> tuple[str, ...]:
    """Those of these table cells that have an erratum."""
    return tuple(row["id"] for row in errata(ids))

"""What a file says of its lot: in title rows, and as a count."""

import re
from collections.abc import Iterator

from qc.readings import labels
from qc.readings.grid import Grid
from qc.readings.table import Fact

_KEYS = (*labels.FACTS, "unit", "serial")
_ANY_FACT = (*_KEYS, *labels.DETAILS, "part")


def in_row(grid: Grid, row: int, over_a_title: bool = False) -> Iterator[Fact]:
    """The facts of a title row: "Lot: L-118" in one cell, or the label with its value beside or under it."""
    keys = {column: labels.title_role(text) for column, text in list(grid.row(row).items())[:60]}
    below = grid.row(row + 1) if over_a_title else {}
    if next(iter(keys.values()), None) == labels.DEFECTS and not grid.readings[row, 1:].any():
        below = {}  # "Defect, Qty" heads a list, and gives no lot size
    if len(keys) > 1 and all(keys.values()) and below and not any(map(labels.title_role, below.values())):
        yield from (
            Fact(str(key), below[c], grid.place(row + 1))
            for c, key in keys.items()
            if key in _KEYS and c in below
        )
        return
    cells: list[str] = []
    for column, cell in list(grid.row(row).items())[:60]:
        pieces = [piece.strip() for piece in _pieces(cell)]
        if (
            grid.pool.separator == ","
            and cells
            and grid.filled[row, column - 1]
            and grid.column_numbers[column] - grid.column_numbers[column - 1] == 1
            and _continues(cells[-1], pieces[0])
        ):
            cells[-1] += f", {pieces.pop(0)}"
        cells += pieces
    for at, cell in enumerate(cells):
        if spelt_out := re.search(r"(?i)ngày \d+ tháng \d+ năm \d{4}", cell):
            yield Fact("date", spelt_out[0], grid.place(row))
            continue
        label, _, text = re.sub("：", ":", cell).partition(":")
        key = labels.title_role(label)
        if key not in _KEYS:
            continue
        following = cells[at + 1] if at + 1 < len(cells) else ""
        if (
            not text.strip()
            and not labels.title_role(following.partition(":")[0])
            and not following.endswith(":")
        ):
            text = following
        if text.strip(" ._…-"):
            yield Fact(key, text.strip(), grid.place(row))


def are_all_in(cell: str) -> bool:
    """Whether a cell holds nothing but facts, each with its label, as "Lot: L-118  Shift: 2"."""
    if re.fullmatch(r"(?i).{0,30}ngày [\d. …]+ tháng [\d. …]+ năm [\d. …]+", cell):
        return True
    pieces = [piece.replace("：", ":").partition(":") for piece in _pieces(cell)]
    return all(text.strip() and labels.title_role(label) in _ANY_FACT for label, _, text in pieces)


def _continues(fact: str, piece: str) -> bool:
    """In a file of commas, "Supplier: Steel Co., Ltd" and "Lot size: 1,200" are two cells each."""
    label, _, text = fact.partition(":")
    if not text.strip() or ":" in piece or labels.title_role(piece):
        return False
    key = labels.title_role(label)
    return key == "supplier" or (key in ("lot_size", "date") and re.match(r"\d{3}", piece) is not None)


def _pieces(cell: str) -> list[str]:
    """A cell cut before each further "Label:" in it."""
    cuts = [0]
    for colon in list(re.finditer("[:：]", cell))[1:12]:
        starts = [word.start() for word in re.finditer(r"[^\s,;|]+", cell[: colon.start()])][-4:]
        known = [
            start for start in starts if start > cuts[-1] and labels.title_role(cell[start : colon.start()])
        ]
        parted = [start for start in starts if cell[:start].rstrip().endswith((",", ";", "|"))]
        cuts += known[:1] or parted[-1:]
    return [cell[start:end].rstrip(" ,;|-") for start, end in zip(cuts, [*cuts[1:], None], strict=True)]


def count(text: str) -> int | None:
    """A number of pieces, such as "1,200 pcs"."""
    match = re.fullmatch(
        r"(\d{1,3}(?:(?:[.,\s]|, )\d{3})+|\d{1,12})(?:[.,]0{1,2})?\s*(?:[^\W\d]+\.?\s?){0,2}", text
    )
    return int(re.sub(r"\D", "", match[1])) if match else None

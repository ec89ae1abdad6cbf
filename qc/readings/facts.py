"""What a file says of its lot: in title rows, and as a count."""

import re
from collections.abc import Iterator
from itertools import islice, pairwise

from qc.readings import labels
from qc.readings.grid import Grid
from qc.readings.table import Fact

_MOST_CELLS = 60
_KEYS = (*labels.FACTS, "unit", "serial")
_ANY_FACT = (*_KEYS, *labels.DETAILS, "part")


def in_row(grid: Grid, row: int, over_a_title: bool = False) -> Iterator[Fact]:
    """The facts of a title row: "Lot: L-118" in one cell, or the label with its value beside or under it."""
    cells = dict(islice(grid.row(row).items(), _MOST_CELLS))
    if over_a_title and _heads_the_next_row(grid, row, cells):
        for column, text in grid.row(row + 1).items():
            if (key := labels.title_role(cells.get(column, ""))) in _KEYS:
                yield Fact(str(key), text, grid.place(row + 1))
        return
    pieces = _rejoined_pieces(grid, row, cells)
    for piece, following in pairwise([*pieces, ""]):
        if fact := _fact_in(piece, following):
            yield Fact(*fact, grid.place(row))


def _heads_the_next_row(grid: Grid, row: int, cells: dict[int, str]) -> bool:
    """It is all labels, and the next has none. But "Defect, Qty" heads a list, and gives no lot size."""
    roles, below = list(map(labels.title_role, cells.values())), grid.row(row + 1).values()
    if len(roles) < 2 or not all(roles) or not below or any(map(labels.title_role, below)):
        return False
    return roles[0] != labels.DEFECTS or bool(grid.readings[row, 1:].any())


def _rejoined_pieces(grid: Grid, row: int, cells: dict[int, str]) -> list[str]:
    """A piece for each label or value, whichever way the cells cut them."""
    found: list[str] = []
    for column, text in cells.items():
        pieces = [piece.strip() for piece in _pieces(text)]
        if found and _was_cut_by_a_comma(grid, row, column) and _continues(found[-1], pieces[0]):
            found[-1] += f", {pieces.pop(0)}"
        found += pieces
    return found


def _was_cut_by_a_comma(grid: Grid, row: int, column: int) -> bool:
    is_adjacent = grid.column_numbers[column] - grid.column_numbers[column - 1] == 1
    return grid.pool.separator == "," and bool(is_adjacent and grid.filled[row, column - 1])


def _fact_in(piece: str, following: str) -> tuple[str, str] | None:
    """Its key and its text."""
    if spelt_out := re.search(r"(?i)ngày \d+ tháng \d+ năm \d{4}", piece):
        return "date", spelt_out[0]
    label, _, text = piece.replace("：", ":").partition(":")
    key = labels.title_role(label)
    if key not in _KEYS:
        return None
    if (
        not text.strip()
        and not labels.title_role(following.partition(":")[0])
        and not following.endswith(":")
    ):
        text = following
    return (str(key), text.strip()) if text.strip(" ._…-") else None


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

"""Finding the tables of a sheet: each is some rows of headings, and the rows under them."""

from collections import Counter
from typing import NamedTuple

from qc.core.units import unit_named
from qc.readings.gauge.sheet import Sheet, counts_up, is_numbering
from qc.readings.gauge.vocabulary import KEYS, Meaning, factors_in, meaning, numbered

_MOST_HEADER_ROWS = 4
"""A label over the operators, their names, a label over the trials, and their numbers."""
_LEAST_PAIRS = 4
"""A1, A2, B1, B2."""
_OF_A_HEADER = (*KEYS, Meaning.VALUE, Meaning.STATISTIC)
_ONLY_IN_A_HEADER = (Meaning.PART, Meaning.TRIAL, Meaning.COUNTER, Meaning.OPERATOR_AND_TRIAL, Meaning.VALUE)
"""The label of an operator also stands in titles and beside signatures."""
_BESIDE_PARTS = {Meaning.OPERATOR, Meaning.TRIAL}


class Block(NamedTuple):
    """The rows of one table. Its body runs to the next table, so not every row of it holds readings."""

    header: range
    body: range


def headed_blocks(sheet: Sheet) -> list[Block]:
    """The tables that have headings which we know."""
    headings: set[int] = set()
    for row in range(len(sheet.rows)):
        if _is_heading_row(sheet, row, follows_one=row - 1 in headings):
            headings.add(row)

    headers = [_header(sheet, row) for row in sorted(headings) if row + 1 not in headings]
    ends = [header.start for header in headers[1:]] + [len(sheet.rows)]
    return [Block(header, range(header.stop, end)) for header, end in zip(headers, ends, strict=False)]


def plain_block(sheet: Sheet) -> Block | None:
    """The rows from the first that begins with a number; under headings, if every number has one."""
    for row, cells in enumerate(sheet.rows):
        if not sheet.is_number(row, min(cells)):
            continue
        above = sheet.texts(row - 1) if row and not sheet.numbers(row - 1) else {}
        has_headings = above.keys() == cells.keys() and not any(":" in text for text in above.values())
        top = row - 1 if has_headings else row
        return Block(range(top, row), range(row, len(sheet.rows)))
    return None


def _is_heading_row(sheet: Sheet, row: int, *, follows_one: bool) -> bool:
    if sheet.has_decimals(row):
        return False
    if sheet.numbers(row):
        return _numbers_the_columns(sheet, row)
    texts = list(sheet.rows[row].values())
    if _has_headings(texts):
        return True
    is_indented = follows_one and min(sheet.rows[row]) > min(sheet.rows[row - 1])
    return is_indented and len(texts) > 1 and not any(unit_named(text.strip("()[]")) for text in texts)


def _has_headings(texts: list[str]) -> bool:
    meanings = [meaning(text) for text in texts if not text.endswith(":")]
    if len(texts) == 1:
        return meanings == [Meaning.VALUE]
    if any(one in _ONLY_IN_A_HEADER for one in meanings):
        return True
    factors = Counter(factor for text in texts for factor in factors_in(text))
    is_all_pairs = len(texts) >= _LEAST_PAIRS and all(map(numbered, texts))
    return is_all_pairs or max(factors.values(), default=0) > 1


def _numbers_the_columns(sheet: Sheet, row: int) -> bool:
    """Whether the whole numbers of a row are those of parts or trials, and no readings."""
    columns, texts = sheet.numbers(row), sheet.texts(row)
    values = [sheet.value(row, column) for column in columns]
    leading = [meaning(text) for column, text in texts.items() if column < columns[0]]
    between = [meaning(text) for column, text in texts.items() if columns[0] < column < columns[-1]]
    if len(values) < 2 or not all(one in _OF_A_HEADER for one in between):
        return False
    if not leading:
        return is_numbering(values) and _lacks_headings_above(sheet, row, values)
    if not any(one in KEYS for one in leading):
        return False
    are_of_parts = leading[-1] in (Meaning.PART, Meaning.OPERATOR_AND_TRIAL) or {*leading} >= _BESIDE_PARTS
    return is_numbering(values) or (are_of_parts and not between and len(set(values)) == len(values))


def _lacks_headings_above(sheet: Sheet, row: int, values: list[float]) -> bool:
    """Under a heading each, 1, 1, 2 is a part, a trial and a reading."""
    columns = sheet.numbers(row)
    if row and not sheet.numbers(row - 1):
        above = [sheet.text(row - 1, column) for column in columns]
        starts_with_an_id = meaning(above[0]) in KEYS and bool(above[1])
        return len(set(above) - {""}) < len(above) and not (starts_with_an_id and columns[0] == 0)
    is_first = not any(len(sheet.numbers(earlier)) >= len(columns) for earlier in range(row))
    return is_first and (counts_up(values) or columns[0] > 0)


def _header(sheet: Sheet, last: int) -> range:
    first = last
    while first and last - first + 1 < _MOST_HEADER_ROWS and _heads(sheet, first - 1, last):
        first -= 1
    return range(first, last + 1)


def _heads(sheet: Sheet, row: int, last: int) -> bool:
    """Whether a row belongs to the headings under it, and is no title."""
    cells = sheet.rows[row]
    taken = {column for lower in range(row + 1, last + 1) for column in sheet.rows[lower]}
    if sheet.has_decimals(row) or any(_is_of_a_title(sheet, row, column, taken) for column in cells):
        return False
    if any(meaning(text) in KEYS and column not in taken for column, text in cells.items()):
        return True
    if all(meaning(text) in _OF_A_HEADER for text in cells.values()):
        return True
    below = list(sheet.rows[row + 1].values())
    are_grouped = len(set(below)) < len(below)
    names = [text for text in cells.values() if meaning(text) not in (Meaning.PART, Meaning.OPERATOR)]
    return are_grouped and len(names) > 1


def _is_of_a_title(sheet: Sheet, row: int, column: int, taken: set[int]) -> bool:
    """As "Date:" is, or any other text over the heading of the parts."""
    text = sheet.text(row, column)
    if meaning(text) in _OF_A_HEADER or factors_in(text):
        return False
    return ":" in text or meaning(sheet.text(row + 1, column)) in KEYS or (column == 0 and column in taken)

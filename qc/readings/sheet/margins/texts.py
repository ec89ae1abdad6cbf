"""What a text in a sheet's margin is taken for."""

import re

from qc.readings import facts, labels, words
from qc.readings.cells import UNCALCULATED, Kind
from qc.readings.ledger import Role
from qc.readings.sheet import derived
from qc.readings.sheet.layout import is_known
from qc.readings.sheet.margins import counts, results
from qc.readings.sheet.margins.margin import FACT_ROLES, Cell, Margin, Taken
from qc.readings.table import GO, NO_GO

_WORDS_OF_A_LABEL = 3
"""A longer text is a sentence. Under "Result", it may just be the next line of the form."""
_COUNT_WITH_A_WORD = re.compile(r"\d+ ?[^\W\d]+")
_GIVES_A_NUMBER = re.compile(r"(?<![\d.])\d+[.,]\d+(?![\d.])|= *\d")
_ENDS_IN_A_NUMBER = re.compile(r" \d+ ?[^\W\d]*$")
_BLANKS = " ._…"
"""What a form has where something is to be written."""


def taken_for(margin: Margin, cell: Cell) -> Taken:
    """By the first rule that fits."""
    of_verdicts = _label_of_a_verdict, _count, _mark, _verdict, _mark_of_a_column
    for rule in (*of_verdicts, _no_reading, _limit, _fact, _heading):
        if taken := rule(margin, cell):
            return taken
    return _remark(margin, cell)


def _label_of_a_verdict(margin: Margin, cell: Cell) -> Taken | None:
    """As NG before a count, or "Any defects?" before yes or no. The guard weighs what follows it."""
    is_a_question = words.answer_in(cell.right) and words.asks_of(cell.text)
    if is_a_question or counts.is_label_of_a_count(margin, cell):
        return Taken(Role.HEADING, settled=True)
    return None


def _count(margin: Margin, cell: Cell) -> Taken | None:
    """As "2 pcs"."""
    if not _COUNT_WITH_A_WORD.fullmatch(cell.text):
        return None
    if own_labels := counts.labels_of(margin, cell):
        return Taken(Role.VERDICT, own_labels[0].rstrip(": "))
    if cell.text[0] != "0" and counts.counts_a_class(margin, cell):
        return Taken(Role.VERDICT, cell.label.rstrip(": "))
    return None


def _mark(margin: Margin, cell: Cell) -> Taken | None:
    """A tick under NG, or a cross among passes."""
    if words.is_one_of(cell.text, "ticks", "yes") and words.counted(cell.above) == NO_GO:
        return Taken(Role.VERDICT, cell.above)
    if not words.is_one_of(cell.text, "crosses"):
        return None
    over_and_under = [margin.row(cell.row + offset).get(cell.column, "") for offset in (-1, 1)]
    for line in (margin.row(cell.row).values(), over_and_under):
        if sum(words.word(text) == GO or text == "O" for text in line) > 1:
            return Taken(Role.VERDICT)
    return None


def _verdict(margin: Margin, cell: Cell) -> Taken | None:
    """With its label in another cell, or in its own, as in "Kết luận: Đạt"."""
    if _is_a_verdict(margin, cell):
        return Taken(Role.VERDICT, cell.label.rstrip(": "))
    label, _, rest = cell.text.replace("：", ":").partition(":")
    if labels.title_role(label) == "result" and not _is_test(label) and rest.strip(_BLANKS):
        return Taken(Role.VERDICT, label.strip())
    return None


def _mark_of_a_column(margin: Margin, cell: Cell) -> Taken | None:
    """The last cell of "Result, O, X" or of "Pass, Yes, No", under the columns of a table."""
    if not cell.to_the_left or not results.is_of_its_line(margin, cell):
        return None
    label, before = cell.to_the_left[0].rstrip(": "), cell.left
    is_a_cross = words.is_one_of(cell.text, "crosses") and before in ("O", "○")
    is_an_answer = words.answer_in(cell.text) and words.asks_of(label)
    if is_an_answer or (is_a_cross and labels.title_role(label) == "result"):
        return Taken(Role.VERDICT, label)
    return None


def _is_a_verdict(margin: Margin, cell: Cell) -> bool:
    if words.answer_in(cell.text) and words.asks_of(cell.label):
        return True
    if cell.kind in (Kind.GO, Kind.NO_GO):
        return labels.title_role(cell.label) not in FACT_ROLES
    if labels.title_role(cell.text.partition(":")[0]) and not words.counted(cell.text):
        return False  # it is a label itself
    if _asks_for_a_verdict(margin, cell.label):
        return _answers_its_label(margin, cell)
    return _is_a_telling_mark(margin, cell)


def _asks_for_a_verdict(margin: Margin, label: str) -> bool:
    """As "Result" does, or the name of a check. "Loại" may ask for a type."""
    if words.is_one_of(label.rstrip(":"), "fail_alone"):
        return False
    known = margin.hints.known(label.rstrip(": "))
    return labels.title_role(label) in ("result", labels.DEFECTS) or bool(known and not known.numeric)


def _answers_its_label(margin: Margin, cell: Cell) -> bool:
    if _is_a_title(cell.text) or _is_test(cell.label):
        return False
    if cell.label == cell.left:
        return True
    if words.counted(cell.label) and _stands_before_a_number(margin, cell):
        return False  # a kind of defect, with its count
    is_its_section = len(margin.row(cell.row - 1)) == len(margin.row(cell.row)) == 1
    return is_its_section or len(cell.text.split()) <= _WORDS_OF_A_LABEL


def _is_a_telling_mark(margin: Margin, cell: Cell) -> bool:
    """One after "Loại", "Pass" or "Note", or alone in its row."""
    role = labels.title_role(cell.label)
    if role == labels.PASSES and cell.kind in (Kind.YES, Kind.NO):
        return True
    is_after_a_fail = words.is_one_of(cell.label.rstrip(":"), "fail_alone")
    is_telling = is_after_a_fail or role in (labels.PASSES, "note") or len(margin.row(cell.row)) == 1
    return is_telling and words.is_one_of(cell.text, "ticks", "crosses")


def _is_test(label: str) -> bool:
    """Over a column it means the result. Outside a table it names the test."""
    return label.casefold().rstrip(": ") == "test"


def _no_reading(margin: Margin, cell: Cell) -> Taken | None:
    if cell.text == UNCALCULATED or cell.kind in (Kind.NOT_TAKEN, Kind.MANGLED):
        return Taken(Role.UNREAD, names=margin.names(cell))
    return None


def _limit(margin: Margin, cell: Cell) -> Taken | None:
    return None if set(cell.label_roles).isdisjoint(labels.LIMITS) else Taken(Role.LIMIT)


def _fact(margin: Margin, cell: Cell) -> Taken | None:
    is_labelled = labels.title_role(cell.label) in FACT_ROLES
    if facts.are_all_in(cell.text) or (
        is_labelled and labels.title_role(cell.text) in (None, labels.DEFECTS)
    ):
        return Taken(Role.FACT)
    return None


def _heading(margin: Margin, cell: Cell) -> Taken | None:
    if _GIVES_A_NUMBER.search(cell.text) or _is_a_note(cell):
        return None
    is_a_rule_line = not any(map(str.isalnum, cell.text))
    if is_a_rule_line or _is_a_title(cell.text) or _is_a_label(margin, cell):
        return Taken(Role.HEADING)
    return None


def _is_a_note(cell: Cell) -> bool:
    label, _, rest = cell.text.partition(":")
    has_own_label = labels.title_role(label) == "note" and bool(rest.strip(_BLANKS))
    return has_own_label or labels.title_role(cell.label) == "note"


def _is_a_label(margin: Margin, cell: Cell) -> bool:
    if _stands_before_a_number(margin, cell):
        return True
    if ":" in cell.text:
        return not cell.text.partition(":")[2].strip(_BLANKS)
    if labels.title_role(cell.text):
        return True
    return is_known(cell.text, margin.hints) and not _gives_a_whole_reading(margin, cell)


def _gives_a_whole_reading(margin: Margin, cell: Cell) -> bool:
    """A text such as "flatness 120 µm" could head the 120th repeat, but only over something."""
    known = margin.hints.known(cell.text)
    heads_something = cell.right or cell.column in margin.row(cell.row + 1)
    return bool(known and not known.verbatim and _ENDS_IN_A_NUMBER.search(cell.text) and not heads_something)


def _stands_before_a_number(margin: Margin, cell: Cell) -> bool:
    after = cell.column + 1
    return after < margin.grid.width and bool(margin.grid.kinds[cell.row, after] == Kind.NUMBER)


def _is_a_title(text: str) -> bool:
    """A caption, unlike a sentence that only has such a word as "inspection" in it."""
    is_sentence = len(text.split()) > _WORDS_OF_A_LABEL and not (text.isupper() or text.istitle())
    starts_a_form = labels.is_caption(" ".join(text.split()[:2])) and not text.isascii()
    return labels.is_caption(text) and (starts_a_form or not is_sentence)


def _remark(margin: Margin, cell: Cell) -> Taken:
    """Where no true label names it, `ignore` can name the text itself, and so silences no other."""
    names = margin.names_by_label(cell)
    is_labelled = cell.label.endswith(":") or labels.title_role(cell.label) or names
    if not names and not set(cell.label_roles).isdisjoint(derived.SIZES):
        names = margin.names_in_line(cell)
    return Taken(Role.REMARK, cell.label.rstrip(": ") if is_labelled else cell.text, names)

"""Whether a file's own verdict says that all is well. One that is not wholly understood does not."""

import re
from functools import cache

from qc.readings.table import GO, NO, NO_GO, YES
from qc.readings.words.fails import counted, is_nothing, says_fail
from qc.readings.words.lists import (
    any_of,
    is_one_of,
    word,
)
from qc.readings.words.outline import BOX, EMPTY_BOX, LONGEST_TEXT, is_of_all, outline_of

_CODE_OR_DATE = re.compile(r"[^\s,;]*[^\W\d][-_./]?\d[^\s,;]*|\d+[-/.]\d+[-/.]\d+|\btcvn [\d:-]+")


def clears(text: str, heading: str, of_a_part: bool) -> bool:
    """`heading` is the label that the verdict stands under or beside."""
    if (asked := asks_of(heading)) and (answer := answer_in(text)):
        return (answer == YES) == (asked == GO)
    if counted(heading) == NO_GO:
        return _counts_no_defect(text)
    if counted(heading) == GO and _is_a_tally(text):
        return _counts_all_as_good(text, of_a_part)
    said = text.removeprefix(heading).lstrip(" :：")
    if is_one_of(said, "yes", "not_taken", "pass_marks") or said.casefold() == "o":
        return True
    return not says_fail(text) and _is_a_plain_pass(said)


def _counts_no_defect(text: str) -> bool:
    """Under NG any mark is a tick, even ✓."""
    return is_nothing(text) or is_one_of(text, "pass") or _denies_defects(text)


def _is_a_tally(text: str) -> bool:
    return is_one_of(text, "ticks") or is_nothing(text) or text[:1].isdigit()


def _counts_all_as_good(text: str, of_a_part: bool) -> bool:
    is_left_out = of_a_part and text.strip() == "0"
    return not is_left_out and not says_fail(text) and is_of_all(text)


def asks_of(label: str) -> int:
    """NO_GO for a label that yes answers with a fail, as "Any defects?"; GO for one like "Meets spec"."""
    outline = outline_of(label[:LONGEST_TEXT])
    if counted(label):
        return counted(label)
    is_bad = bool(re.search("FAIL|DEFECT", outline))
    is_good = "PASS" in outline or bool(re.search(any_of("approving"), outline))
    if is_good == is_bad or (is_bad and _denial().search(outline)):
        return 0
    return GO if is_good else NO_GO


def answer_in(text: str) -> int:
    """YES or NO, written alone or ticked as in "☐ Yes ☒ No"; or else 0."""
    answer = word(" ".join(_ticked(text)))
    return answer if answer in (YES, NO) else 0


def _ticked(text: str) -> list[str]:
    """The options that are ticked. A text without boxes is its own only option."""
    boxes = re.findall(BOX, text, re.IGNORECASE)
    options = re.split(BOX, text, flags=re.IGNORECASE)
    if not boxes:
        return options
    has_boxes_behind = options[0].strip() and not options[-1].strip()
    lead, options = ("", options[:-1]) if has_boxes_behind else (options[0], options[1:])
    chosen = [one for box, one in zip(boxes, options, strict=True) if not re.fullmatch(EMPTY_BOX, box)]
    return [option.strip() for option in (lead, *chosen) if option.strip()]


def _is_a_plain_pass(text: str) -> bool:
    """Nothing is left once the words of pass and their usual company are taken out."""
    if len(text) > LONGEST_TEXT:
        return False
    outline = _CODE_OR_DATE.sub(" ", outline_of(", ".join(_ticked(text))))
    if not is_of_all(outline):
        return False
    rest, denials = _no_defects().subn(" ", re.sub("PASS */ *FAIL", "PASS", outline))
    rest, approvals = _approval().subn(" ", rest)
    if approvals or denials:
        rest = re.sub(r"[\d%]", "", _company().sub(" ", rest))
    return not re.search(r"[^\s.,;:!()/…_–—-]", rest)


def _denies_defects(text: str) -> bool:
    return bool(_no_defects().fullmatch(outline_of(text[:LONGEST_TEXT]).rstrip(".")))


@cache
def _denial() -> re.Pattern[str]:
    return re.compile(any_of("denials"))


@cache
def _no_defects() -> re.Pattern[str]:
    """As "no defects found" and "không có lỗi"."""
    found = any_of("counting", "finding")
    return re.compile(rf"{any_of('denials')}(?: *{found})* *(?:DEFECT|{any_of('flaws')})(?: *{found})*")


@cache
def _approval() -> re.Pattern[str]:
    return re.compile(f"PASS|{any_of('neutral', 'approving')}")


@cache
def _company() -> re.Pattern[str]:
    return re.compile(any_of("plain"))

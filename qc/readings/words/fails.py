"""Whether a text says that something failed, or only names what would."""

import re
from functools import lru_cache

from qc.readings.table import GO, NO_GO
from qc.readings.words.lists import (
    has_no_verdict,
    is_blank,
    is_one_of,
)
from qc.readings.words.outline import BOX, EMPTY_BOX, LONGEST_TEXT, grammar, is_of_all, outline_of

_OR = r"(?: *[/\\|・] *| +| *- *| (?:or|hoặc|hay|oder) )"
_CHOICE = re.compile(rf"(?:PASS|FAIL)(?:{_OR}(?:PASS|FAIL))+")
_CLAUSE_END = re.compile(r"[:,;()\n=>→]| [-–] |\. | but | nhưng ")
_SENTENCE_END = re.compile(r"[:;\n]|\. | but | nhưng ")
_EXCEPTION = re.compile(r"PASS[ ,(]*(?:except|trừ|ngoại trừ)\b|\bncr[-# ]*\d")
"""A pass that leaves something out, and the number of a nonconformance report."""
_SUPPOSES = re.compile(r"(?:^|[:.;] )[\W\d]*(?:if|nếu|trường hợp)\b")


def says_fail(text: str, anywhere: bool = False) -> bool:
    """Whether a text says that something failed. A legend, a count of none and a denial do not.

    A fail word counts at either end of a clause. In a text about certain parts it counts anywhere, and is no
    part of a rule. `anywhere` says that the text is such, as a note on one part is.
    """
    if has_no_verdict(text):
        return False
    if len(text) > LONGEST_TEXT:
        starts = range(0, len(text), LONGEST_TEXT // 2)
        return any(says_fail(text[start : start + LONGEST_TEXT], anywhere) for start in starts)
    if is_one_of(text, "fail_marks", "fail_alone"):
        return True
    outline = outline_of(text)
    if grammar().defines_pass.search(outline):
        outline = grammar().defines_fail.sub(" ", outline)
    return _fails_without_a_word(outline) or _states_a_fail(outline, anywhere)


@lru_cache(maxsize=4096)
def counted(label: str) -> int:
    """NO_GO for the label of a count or tick of bad parts, as "NG" or "Số lượng lỗi"; GO for one of good."""
    if len(label) > 40 or has_no_verdict(label) or re.search(EMPTY_BOX, label):
        return 0
    rest = grammar().counting.sub("", outline_of(label))
    if re.fullmatch("(?:FAIL|DEFECT)+", rest) or is_one_of(rest, "fail_alone", "fail_marks"):
        return NO_GO
    return GO if re.fullmatch("(?:PASS)+|đ", rest) else 0


def defined(text: str) -> int:
    """GO or NO_GO for an entry of a legend, such as "X: Không đạt"."""
    outline = outline_of(text[:LONGEST_TEXT]).strip(" -*•()")
    if grammar().defines_pass.search(outline):
        return GO
    return NO_GO if grammar().defines_fail.fullmatch(outline) else 0


def is_nothing(text: str) -> bool:
    """Whether a count is none, or a box not ticked."""
    if re.fullmatch(r"[+-]?0*[.,]?0* ?(?:%|[^\W\d]{2,8}|/ ?\d+)?", text.strip()) and "0" in text:
        return True
    return is_blank(text) or is_one_of(text, "nothing", "no", "not_taken")


def _fails_without_a_word(outline: str) -> bool:
    """By a mark, a "no", an exception, or a share that is short of all."""
    if grammar().mark_after_colon.search(outline) and not re.search(r"PASS *:", outline):
        return True
    if grammar().no_after_pass.search(outline) or _EXCEPTION.search(outline):
        return True
    is_short = not all(is_of_all(match[0]) for match in grammar().pass_with_a_figure.finditer(outline))
    return is_short and not _SUPPOSES.search(outline)


def _states_a_fail(outline: str, anywhere: bool) -> bool:
    if grammar().certain_parts.search(outline) and not _SUPPOSES.search(outline):
        anywhere = True
    if not anywhere:
        outline = grammar().consequence.sub(" ", outline)
    outline = _without_choices(_without_empty_boxes(grammar().harmless.sub(" ", outline)))
    return any(_is_stated(outline, match, anywhere) for match in re.finditer("FAIL|DEFECT", outline))


def _without_empty_boxes(outline: str) -> str:
    """Of "☐ Đạt ☐ Không đạt", only what is ticked is said."""
    box, first_word = re.search(BOX, outline), re.search("PASS|FAIL", outline)
    if not box or not first_word:
        return outline
    if box.start() < first_word.start():
        outline = re.sub(rf"{EMPTY_BOX} *FAIL", " ", outline)
        return re.sub(rf"(?:{BOX}) *FAIL", ":FAIL:", outline)
    outline = re.sub(rf"FAIL:? *{EMPTY_BOX}", " ", outline)
    return re.sub(rf"FAIL:? *(?:{BOX})", ":FAIL:", outline)


def _without_choices(outline: str) -> str:
    """The text "OK/NG" offers a choice. "OK/OK/NG" gives three results, and "OK/NG: 3/1" two counts."""

    def unless_said(match: re.Match[str]) -> str:
        if match[0].count("PASS") != 1:
            return ":FAIL:" if "FAIL" in match[0] else match[0]
        if match[0] == "PASS FAIL" and re.search(r"\w $", outline[: match.start()]):
            return ":FAIL:"  # "dưỡng GO không lọt"
        counts = re.match(r" *[:=] *(\d+) */ *(\d+)", outline[match.end() :])
        if counts and counts[1 if match[0].startswith("FAIL") else 2].strip("0"):
            return ":FAIL:"
        return " "

    return _CHOICE.sub(unless_said, outline)


def _is_stated(outline: str, match: re.Match[str], anywhere: bool) -> bool:
    before = _CLAUSE_END.split(outline[: match.start()])[-1]
    after = _CLAUSE_END.split(outline[match.end() :])[0]
    denied_in = _SENTENCE_END.split(outline[: match.start()])[-1] if match[0] == "DEFECT" else before
    if grammar().denial.search(denied_in) or (grammar().condition.search(denied_in) and not anywhere):
        return False
    opens = not re.search(r"[^\W\d]", grammar().idle.sub("", before))
    closes = not re.search(r"[^\W\d]", grammar().idle.sub("", after))
    return anywhere or opens or closes

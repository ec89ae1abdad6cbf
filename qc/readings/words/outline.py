"""A text's outline, and the patterns over it.

The outline is the text in lower case, with PASS, FAIL and DEFECT for such words in any language:
"Mẫu 3: Không đạt" has the outline "mẫu 3: FAIL".
"""

import re
from functools import cache

from qc.readings.words.lists import (
    FIRST_WITHOUT_SPACES,
    any_of,
    is_one_of,
    normalised,
)

LONGEST_TEXT = 2000
"""Patterns are tried on no more at a time."""
BOX = r"[☐□☑☒■✓✔√]|\[ *[xv]? *\]|\( *[xv]? *\)"
EMPTY_BOX = r"(?:[☐□]|\[ *\]|\( *\))"

_SCRIPT_CHANGES = r"(?<=[0-9a-z])(?=[^\0-\u2e7f])|(?<=[^\0-\u2e7f])(?=[0-9a-z])"
"""Chinese, Japanese and Korean set no spaces, even around a Latin word such as NG."""
_JOINED_COUNT = re.compile(r"(?<![\w-])(\d{1,3})(NG|EA|ea|pcs?)\b|\b(NG)(\d{1,2})(?![\w-])")
"""As 2NG, NG1 and 1EA."""
_SURNAME = re.compile(r"\bNg\b(?=\.? ?[A-ZĐ])|(?<=[a-z] )Ng\b")
_SHARE = r"(?<![\d/.,])(\d{1,9}) *(?:/|of|trên) *(\d{1,9})(?![\d/]|[.,]\d)"
_PERCENT = r"(\d+(?:[.,]\d+)?) *%"


class Grammar:
    """Each pattern stands under an example of what it finds."""

    def __init__(self) -> None:
        bad_word, counting = "(?:FAIL|DEFECT)", rf"(?: *{any_of('counting')})*"
        good_mark, bad_mark = any_of("pass_marks", "rings"), any_of("fail_marks", "crosses")

        self.verdict_word = re.compile(any_of("pass", "fail", "trouble", "defect"))
        # "does not meet"
        self.negated = re.compile(rf"{any_of('negations')} *(?:PASS|{any_of('approving')})")
        # "Loại: 2 cái", but not "Loại: bạc lót"
        after_alone = rf"$|[-–,;.(/=]|: *\d|\d+ (?:cái|chi|sp)|do |vì |:? *{any_of('ticks')} *$"
        self.alone = re.compile(
            rf"(?:^|(?<=[:/(,;=])|(?<= -)) *{any_of('fail_alone')}(?= *(?:{after_alone}))"
        )

        # "số lượng"; and with "the lot is"
        self.counting = re.compile(any_of("counting") + r"|[\W_]")
        self.idle = re.compile(any_of("counting", "plain"))
        # "no", but not "No. 3"
        self.denial = re.compile(any_of("denials") + r"(?![.,]\d|\.? ?\d)")
        # "if"; and "NG parts must"
        self.condition = re.compile(any_of("conditions"))
        self.consequence = re.compile(rf"{bad_word}{counting} *{any_of('consequences')}")
        # "part 3", "2 cái"
        piece = any_of("pieces")
        self.certain_parts = re.compile(rf"(?:{piece}|#) *(?:số|no\.?)? *[1-9]|(?<![\d.,])[1-9]\d* *{piece}")

        # "Đạt 4/5", "80 % passed"
        figure = f"(?:{_SHARE}|{_PERCENT})"
        self.pass_with_a_figure = re.compile(
            rf"(?:PASS|yield){counting}[ :=]*{figure}|{figure}{counting} *PASS"
        )
        # "Result: ×"
        self.mark_after_colon = re.compile(rf": *{bad_mark} *(?:$|[,;])")
        # "Pass: no"
        self.no_after_pass = re.compile(rf"PASS\?? *[:=?] *{any_of('no')} *$")
        # "O = OK"; and "X = NG"
        self.defines_pass = re.compile(rf"(?:{good_mark}|PASS)[\"”)]? *[:=–(-] *(?:{good_mark}|PASS)")
        self.defines_fail = re.compile(
            rf"(?:{bad_mark}|{bad_word})[\"”)]? *[:=–(-] *(?:{bad_mark}|{bad_word})"
        )

        nothing = any_of("nothing", "no", "not_taken")
        zero = rf"(?:0+(?:[.,]0+)?(?![.,]?\d)|{nothing}(?= *(?:$|[,;.]))|[-–._… ]*$(?<!FAIL))"
        harmless = (
            rf"{bad_word} *{any_of('denials_after')}",  # "no-go gauge"
            rf"{bad_word}{counting} *(?:\(%\))? *[:=] *{zero}",  # "NG qty: none"
            rf"{bad_word}{counting} +0(?![.,]?\d)",  # "NG 0"
            rf"{bad_mark} *= *{bad_word}|FAIL *= *(?:FAIL|{bad_mark})",  # "NG = not good"
            rf"^{any_of('colours')} *= *{bad_word}",  # "red = out of tolerance"
        )
        self.harmless = re.compile("|".join(harmless))


grammar = cache(Grammar)
"""It is made when first needed, since that takes a while."""


def outline_of(text: str) -> str:
    """The outline of any text."""
    text = _JOINED_COUNT.sub(r"\1 \2\3 \4", _SURNAME.sub("name", text))
    plain = normalised(text).replace("_", " ").replace("’", "'")
    if max(plain, default="") >= FIRST_WITHOUT_SPACES:
        plain = re.sub(_SCRIPT_CHANGES, " ", plain)
    outline = grammar().verdict_word.sub(_token, plain)
    return grammar().alone.sub("FAIL", grammar().negated.sub("FAIL", outline))


def is_of_all(text: str) -> bool:
    """Unlike "4/5" and "80 %"."""
    shares = [int(some) >= int(whole) for some, whole in re.findall(_SHARE, text)]
    percents = [float(percent.replace(",", ".")) == 100 for percent in re.findall(_PERCENT, text)]
    return all(shares) and all(percents)


def _token(match: re.Match[str]) -> str:
    if is_one_of(match[0], "defect"):
        return "DEFECT"
    return "PASS" if is_one_of(match[0], "pass") else "FAIL"

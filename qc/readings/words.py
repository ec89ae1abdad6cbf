"""What a piece of text says of pass and fail. The words themselves are in words.toml."""

import re
import tomllib
import unicodedata
from functools import cache, lru_cache
from pathlib import Path

from qc.readings.table import GO, NO, NO_GO, YES

_SCRIPT_CHANGES = r"(?<=[0-9a-z])(?=[^\0-\u2e7f])|(?<=[^\0-\u2e7f])(?=[0-9a-z])"
"""Chinese, Japanese and Korean set no spaces, even around a Latin word such as NG."""
_FIRST_OF_THOSE = "\u2e80"
_SURNAME = re.compile(r"\bNg\b(?=\.? ?[A-ZĐ])|(?<=[a-z] )Ng\b")
_LONGEST_TEXT = 2000


@cache
def _lists() -> dict[str, list[str]]:
    return tomllib.loads(Path(__file__).with_name("words.toml").read_text(encoding="utf-8"))


def _plain(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).casefold().replace("\ufe0f", "").split(" ")).strip()


def _key(text: str) -> str:
    return re.sub(r"[\s_.!-]", "", _plain(text))


@cache
def _keys(*lists: str) -> frozenset[str]:
    return frozenset(_key(word) for name in lists for word in _lists()[name])


def is_one_of(text: str, *lists: str) -> bool:
    """Whether the whole text is in one of these lists of words.toml."""
    return _key(text) in _keys(*lists)


def word(text: str) -> int:
    """GO, NO_GO, YES or NO for a cell that is just such a word; or else 0."""
    key = _key(text)
    if key in _keys("pass", "pass_marks"):
        return GO
    if key in _keys("fail", "fail_marks"):
        return NO_GO
    if key in _keys("yes"):
        return YES
    return NO if key in _keys("no") else 0


def _any_of(*lists: str) -> str:
    """A pattern for any word of these lists, the longest first. Only a Latin word must stand by itself."""
    latin, others = ["(?!)"], ["(?!)"]
    for one in sorted((_plain(word) for name in lists for word in _lists()[name]), key=len, reverse=True):
        is_latin = one[0].isalnum() and one[0] < _FIRST_OF_THOSE
        (latin if is_latin else others).append("[ .-]?".join(map(re.escape, one.split())))
    return rf"(?:(?<!\w)(?:{'|'.join(latin)})(?!\w)|{'|'.join(others)})"


class _Grammar:
    """Patterns over an outline: the text in lower case, with PASS, FAIL and DEFECT for such words."""

    def __init__(self) -> None:
        self.verdict_word = re.compile(_any_of("pass", "fail", "trouble", "defect"))
        self.counting = re.compile(_any_of("counting") + r"|[\W_]")
        self.denial = re.compile(_any_of("denials") + r"(?![.,]\d|\.? ?\d)")
        alone, nothing = _any_of("fail_alone"), _any_of("nothing", "no", "not_taken")
        tick = _any_of("ticks")
        good, bad = _any_of("pass_marks", "rings"), _any_of("fail_marks", "crosses")
        zero = rf"(?:0+(?:[.,]0+)?(?![.,]?\d)|{nothing}(?= *(?:$|[,;.]))|[-–._… ]*$(?<!FAIL))"
        self.alone = re.compile(
            rf"(?:^|(?<=[:/(,;=])|(?<= -)) *{alone}(?= *(?:$|[-–,;.(/=]|: *\d|\d+ (?:cái|chi|sp)|do |vì |:? *{tick} *$))"
        )
        self.mark_after_colon = re.compile(rf": *{bad} *(?:$|[,;])")
        self.no_after_pass = re.compile(rf"PASS\?? *[:=?] *{_any_of('no')} *$")
        self.defines_pass = re.compile(rf"(?:{good}|PASS)[\"”)]? *[:=–(-] *(?:{good}|PASS)")
        self.defines_fail = re.compile(rf"(?:{bad}|FAIL|DEFECT)[\"”)]? *[:=–(-] *(?:{bad}|FAIL|DEFECT)")
        self.harmless = re.compile(
            "|".join(
                (
                    rf"(?:FAIL|DEFECT) *{_any_of('rules')}",
                    rf"(?:FAIL|DEFECT)(?: *{_any_of('counting')})* *(?:\(%\))? *[:=] *{zero}",
                    rf"(?:FAIL|DEFECT)(?: *{_any_of('counting')})* +0(?![.,]?\d)",
                    rf"{bad} *= *(?:FAIL|DEFECT)|FAIL *= *(?:FAIL|{bad})",
                )
            )
        )


_grammar = cache(_Grammar)

_BOX = r"[☐□☑☒■✓✔√]|\[ *[xv]? *\]|\( *[xv]? *\)"
_EMPTY_BOX = r"(?:[☐□]|\[ *\]|\( *\))"
_OR = r"(?: *[/\\|・] *| +| *- *| (?:or|hoặc|hay|oder) )"
_CHOICE = re.compile(rf"(?:PASS|FAIL)(?:{_OR}(?:PASS|FAIL))+")
_CLAUSE_END = re.compile(r"[:,;()\n=>→]| [-–] |\. ")
_SENTENCE_END = re.compile(r"[:;\n]|\. ")


@cache
def _first_words() -> frozenset[str]:
    lists = ("pass", "fail", "trouble", "defect", "fail_alone", "pass_marks")
    phrases = [_plain(word) for name in lists for word in _lists()[name]]
    return frozenset(re.split(r"\W", phrase)[0] for phrase in phrases) | _keys(*lists)


def _has_no_verdict(text: str) -> bool:
    """A quick look, which spares most names and ids the patterns."""
    return (
        text.isascii() and ":" not in text and _first_words().isdisjoint(re.findall("[a-z]+", text.lower()))
    )


def _outline(text: str) -> str:
    def token(match: re.Match[str]) -> str:
        if is_one_of(match[0], "defect"):
            return "DEFECT"
        return "PASS" if is_one_of(match[0], "pass") else "FAIL"

    grammar, plain = _grammar(), _plain(_SURNAME.sub("name", text)).replace("_", " ")
    if max(plain, default="") >= _FIRST_OF_THOSE:
        plain = re.sub(_SCRIPT_CHANGES, " ", plain)
    return grammar.alone.sub("FAIL", grammar.verdict_word.sub(token, plain))


def says_fail(text: str, anywhere: bool = False) -> bool:
    """Whether a text says that something failed. A legend, a count of none and a denial do not.

    A fail word counts at either end of a clause. `anywhere` is for a note on one part, which is no rule.
    """
    if _has_no_verdict(text):
        return False
    if len(text) > _LONGEST_TEXT:
        starts = range(0, len(text), _LONGEST_TEXT // 2)
        return any(says_fail(text[start : start + _LONGEST_TEXT], anywhere) for start in starts)
    if is_one_of(text, "fail_marks", "fail_alone"):
        return True
    grammar, outline = _grammar(), _outline(text)
    if grammar.defines_pass.search(outline):
        outline = grammar.defines_fail.sub(" ", outline)
    if grammar.mark_after_colon.search(outline) and not re.search(r"PASS *:", outline):
        return True
    if grammar.no_after_pass.search(outline):
        return True
    outline = _without_choices(_without_empty_boxes(grammar.harmless.sub(" ", outline)))
    return any(_is_stated(outline, match, anywhere) for match in re.finditer("FAIL|DEFECT", outline))


def _without_empty_boxes(outline: str) -> str:
    """Of "☐ Đạt ☐ Không đạt", only what is ticked is said."""
    box, first_word = re.search(_BOX, outline), re.search("PASS|FAIL", outline)
    if not box or not first_word:
        return outline
    if box.start() < first_word.start():
        outline = re.sub(rf"{_EMPTY_BOX} *FAIL", " ", outline)
        return re.sub(rf"(?:{_BOX}) *FAIL", ":FAIL:", outline)
    outline = re.sub(rf"FAIL:? *{_EMPTY_BOX}", " ", outline)
    return re.sub(rf"FAIL:? *(?:{_BOX})", ":FAIL:", outline)


def _without_choices(outline: str) -> str:
    """ "OK/NG" offers a choice. "OK/OK/NG" gives three results, and "OK/NG: 3/1" two counts."""

    def unless_said(match: re.Match[str]) -> str:
        if match[0].count("PASS") != 1:
            return ":FAIL:" if "FAIL" in match[0] else match[0]
        counts = re.match(r" *[:=] *(\d+) */ *(\d+)", outline[match.end() :])
        if counts and counts[1 if match[0].startswith("FAIL") else 2].strip("0"):
            return ":FAIL:"
        return " "

    return _CHOICE.sub(unless_said, outline)


def _is_stated(outline: str, match: re.Match[str], anywhere: bool) -> bool:
    grammar = _grammar()
    before = _CLAUSE_END.split(outline[: match.start()])[-1]
    after = _CLAUSE_END.split(outline[match.end() :])[0]
    denied_in = _SENTENCE_END.split(outline[: match.start()])[-1] if match[0] == "DEFECT" else before
    if grammar.denial.search(denied_in):
        return False
    opens = not re.search(r"[^\W\d]", grammar.counting.sub("", before))
    closes = not re.search(r"[^\W\d]", grammar.counting.sub("", after))
    return anywhere or opens or closes


@lru_cache(maxsize=4096)
def counted(label: str) -> int:
    """NO_GO for the label of a count or tick of bad parts, as "NG" or "Số lượng lỗi"; GO for one of good."""
    if len(label) > 40 or _has_no_verdict(label):
        return 0
    rest = _grammar().counting.sub("", _outline(label))
    if re.fullmatch("(?:FAIL|DEFECT)+", rest) or is_one_of(rest, "fail_alone", "fail_marks"):
        return NO_GO
    return GO if re.fullmatch("(?:PASS)+|đ", rest) else 0


def defined(text: str) -> int:
    """GO or NO_GO for an entry of a legend, such as "X: Không đạt"."""
    outline = _outline(text[:_LONGEST_TEXT]).strip(" -*•()")
    if _grammar().defines_pass.search(outline):
        return GO
    return NO_GO if _grammar().defines_fail.fullmatch(outline) else 0


def is_pass(text: str) -> bool:
    """Whether a text starts with a word of pass, and takes nothing back."""
    if is_one_of(text, "pass_marks") or _plain(text) == "o":
        return True
    outline = _outline(text[:_LONGEST_TEXT])
    return outline.startswith("PASS") and "FAIL" not in outline and not says_fail(text, anywhere=True)


def is_nothing(text: str) -> bool:
    """Whether a count is none, or a box not ticked."""
    if re.fullmatch(r"[+-]?0*[.,]?0* ?(?:%|[^\W\d]{2,8}|/ ?\d+)?", text.strip()) and "0" in text:
        return True
    return not _key(text).strip("–—…") or is_one_of(text, "nothing", "no", "not_taken")


def clears(text: str, heading: str, of_a_part: bool) -> bool:
    """Whether a verdict, under its heading, says that all is well. One that is not understood does not."""
    if counted(heading) == NO_GO:
        return is_nothing(text) or is_one_of(text, "pass")  # a mark, even ✓, is a tick here
    if counted(heading) == GO:
        if word(text) == NO or (of_a_part and text.strip() == "0"):
            return False
        if is_one_of(text, "ticks") or is_nothing(text) or re.match(r"\d", text):
            return not says_fail(text)
    if not _key(text).strip("–—…/") or is_one_of(
        text.removeprefix(heading).lstrip(" :："), "yes", "neutral", "not_taken"
    ):
        return True
    if is_pass(text):
        return True
    # A form's own "Đạt ☑ Không đạt ☐", or a sentence on the lot, as "The lot is accepted".
    return "PASS" in _outline(text[:_LONGEST_TEXT]) and not of_a_part and not _denies_or_fails(text)


def _denies_or_fails(text: str) -> bool:
    before_pass = _outline(text[:_LONGEST_TEXT]).partition("PASS")[0]
    return says_fail(text, anywhere=True) or bool(_grammar().denial.search(before_pass))

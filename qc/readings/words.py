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
_JOINED_COUNT = re.compile(r"(?<![\w-])(\d{1,3})(NG|EA|ea|pcs?)\b|\b(NG)(\d{1,2})(?![\w-])")
_SURNAME = re.compile(r"\bNg\b(?=\.? ?[A-ZĐ])|(?<=[a-z] )Ng\b")
LONGEST_TEXT = 2000
_SHARE = r"(?<![\d/.,])(\d{1,9}) *(?:/|of|trên) *(\d{1,9})(?![\d/]|[.,]\d)"
_PERCENT = r"(\d+(?:[.,]\d+)?) *%"
_FIGURE = f"(?:{_SHARE}|{_PERCENT})"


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


def any_of(*lists: str) -> str:
    """A pattern for any word of these lists, the longest first. Only a Latin word must stand by itself."""
    latin, others = ["(?!)"], ["(?!)"]
    for one in sorted((_plain(word) for name in lists for word in _lists()[name]), key=len, reverse=True):
        is_latin = one[0].isalnum() and one[0] < _FIRST_OF_THOSE
        (latin if is_latin else others).append("[ .-]?".join(map(re.escape, one.split())))
    return rf"(?:(?<!\w)(?:{'|'.join(latin)})(?!\w)|{'|'.join(others)})"


class _Grammar:
    """Patterns over an outline: the text in lower case, with PASS, FAIL and DEFECT for such words."""

    def __init__(self) -> None:
        self.verdict_word = re.compile(any_of("pass", "fail", "trouble", "defect"))
        self.counting = re.compile(any_of("counting") + r"|[\W_]")
        self.idle = re.compile(any_of("counting", "plain"))
        self.denial = re.compile(any_of("denials") + r"(?![.,]\d|\.? ?\d)")
        self.condition = re.compile(any_of("conditions"))
        self.negated = re.compile(rf"{any_of('negations')} *(?:PASS|{any_of('approving')})")
        self.consequence = re.compile(
            rf"(?:FAIL|DEFECT)(?: *{any_of('counting')})* *{any_of('consequences')}"
        )
        piece = any_of("pieces")
        self.certain_parts = re.compile(rf"(?:{piece}|#) *(?:số|no\.?)? *[1-9]|(?<![\d.,])[1-9]\d* *{piece}")
        alone, nothing = any_of("fail_alone"), any_of("nothing", "no", "not_taken")
        tick = any_of("ticks")
        good, bad = any_of("pass_marks", "rings"), any_of("fail_marks", "crosses")
        zero = rf"(?:0+(?:[.,]0+)?(?![.,]?\d)|{nothing}(?= *(?:$|[,;.]))|[-–._… ]*$(?<!FAIL))"
        after_alone = rf"$|[-–,;.(/=]|: *\d|\d+ (?:cái|chi|sp)|do |vì |:? *{tick} *$"
        self.alone = re.compile(rf"(?:^|(?<=[:/(,;=])|(?<= -)) *{alone}(?= *(?:{after_alone}))")
        counted = rf"(?: *{any_of('counting')})*"
        self.pass_with_a_figure = re.compile(
            rf"(?:PASS|yield){counted}[ :=]*{_FIGURE}|{_FIGURE}{counted} *PASS"
        )
        self.mark_after_colon = re.compile(rf": *{bad} *(?:$|[,;])")
        self.no_after_pass = re.compile(rf"PASS\?? *[:=?] *{any_of('no')} *$")
        self.defines_pass = re.compile(rf"(?:{good}|PASS)[\"”)]? *[:=–(-] *(?:{good}|PASS)")
        self.defines_fail = re.compile(rf"(?:{bad}|FAIL|DEFECT)[\"”)]? *[:=–(-] *(?:{bad}|FAIL|DEFECT)")
        self.harmless = re.compile(
            "|".join(
                (
                    rf"(?:FAIL|DEFECT) *{any_of('denials_after')}",
                    rf"(?:FAIL|DEFECT)(?: *{any_of('counting')})* *(?:\(%\))? *[:=] *{zero}",
                    rf"(?:FAIL|DEFECT)(?: *{any_of('counting')})* +0(?![.,]?\d)",
                    rf"{bad} *= *(?:FAIL|DEFECT)|FAIL *= *(?:FAIL|{bad})",
                )
            )
        )


_grammar = cache(_Grammar)

BOX = r"[☐□☑☒■✓✔√]|\[ *[xv]? *\]|\( *[xv]? *\)"
EMPTY_BOX = r"(?:[☐□]|\[ *\]|\( *\))"
_OR = r"(?: *[/\\|・] *| +| *- *| (?:or|hoặc|hay|oder) )"
_CHOICE = re.compile(rf"(?:PASS|FAIL)(?:{_OR}(?:PASS|FAIL))+")
_CLAUSE_END = re.compile(r"[:,;()\n=>→]| [-–] |\. | but | nhưng ")
_SENTENCE_END = re.compile(r"[:;\n]|\. | but | nhưng ")
_EXCEPTION = re.compile(r"PASS[ ,(]*(?:except|trừ|ngoại trừ)\b|\bncr[-# ]*\d")
"""A pass that leaves something out, and the number of a nonconformance report."""
_SUPPOSES = re.compile(r"(?:^|[:.;] )[\W\d]*(?:if|nếu|trường hợp)\b")


@cache
def _first_words() -> frozenset[str]:
    lists = ("pass", "fail", "trouble", "defect", "fail_alone", "pass_marks", "approving")
    phrases = [_plain(word) for name in lists for word in _lists()[name]]
    return frozenset(re.split(r"\W", phrase)[0] for phrase in phrases) | _keys(*lists) | {"ncr", "yield"}


def _has_no_verdict(text: str) -> bool:
    """A quick look, which spares most names and ids the patterns."""
    return (
        text.isascii() and ":" not in text and _first_words().isdisjoint(re.findall("[a-z]+", text.lower()))
    )


def outline_of(text: str) -> str:
    """The text in lower case, with PASS, FAIL and DEFECT for such words."""

    def token(match: re.Match[str]) -> str:
        if is_one_of(match[0], "defect"):
            return "DEFECT"
        return "PASS" if is_one_of(match[0], "pass") else "FAIL"

    text = _JOINED_COUNT.sub(r"\1 \2\3 \4", _SURNAME.sub("name", text))
    grammar, plain = _grammar(), _plain(text).replace("_", " ").replace("’", "'")
    if max(plain, default="") >= _FIRST_OF_THOSE:
        plain = re.sub(_SCRIPT_CHANGES, " ", plain)
    return grammar.alone.sub("FAIL", grammar.negated.sub("FAIL", grammar.verdict_word.sub(token, plain)))


def says_fail(text: str, anywhere: bool = False) -> bool:
    """Whether a text says that something failed. A legend, a count of none and a denial do not.

    A fail word counts at either end of a clause. In a text about certain parts it counts anywhere, and is no
    part of a rule. `anywhere` says that the text is such, as a note on one part is.
    """
    if _has_no_verdict(text):
        return False
    if len(text) > LONGEST_TEXT:
        starts = range(0, len(text), LONGEST_TEXT // 2)
        return any(says_fail(text[start : start + LONGEST_TEXT], anywhere) for start in starts)
    if is_one_of(text, "fail_marks", "fail_alone"):
        return True
    grammar, outline = _grammar(), outline_of(text)
    if grammar.defines_pass.search(outline):
        outline = grammar.defines_fail.sub(" ", outline)
    if grammar.mark_after_colon.search(outline) and not re.search(r"PASS *:", outline):
        return True
    if grammar.no_after_pass.search(outline) or _EXCEPTION.search(outline):
        return True
    if not all(is_of_all(match[0]) for match in grammar.pass_with_a_figure.finditer(outline)):
        return not _SUPPOSES.search(outline)
    anywhere = anywhere or bool(grammar.certain_parts.search(outline) and not _SUPPOSES.search(outline))
    if not anywhere:
        outline = grammar.consequence.sub(" ", outline)
    outline = _without_choices(_without_empty_boxes(grammar.harmless.sub(" ", outline)))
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
    """ "OK/NG" offers a choice. "OK/OK/NG" gives three results, and "OK/NG: 3/1" two counts."""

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
    grammar = _grammar()
    before = _CLAUSE_END.split(outline[: match.start()])[-1]
    after = _CLAUSE_END.split(outline[match.end() :])[0]
    denied_in = _SENTENCE_END.split(outline[: match.start()])[-1] if match[0] == "DEFECT" else before
    if grammar.denial.search(denied_in) or (grammar.condition.search(denied_in) and not anywhere):
        return False
    opens = not re.search(r"[^\W\d]", grammar.idle.sub("", before))
    closes = not re.search(r"[^\W\d]", grammar.idle.sub("", after))
    return anywhere or opens or closes


@lru_cache(maxsize=4096)
def counted(label: str) -> int:
    """NO_GO for the label of a count or tick of bad parts, as "NG" or "Số lượng lỗi"; GO for one of good."""
    if len(label) > 40 or _has_no_verdict(label) or re.search(EMPTY_BOX, label):
        return 0
    rest = _grammar().counting.sub("", outline_of(label))
    if re.fullmatch("(?:FAIL|DEFECT)+", rest) or is_one_of(rest, "fail_alone", "fail_marks"):
        return NO_GO
    return GO if re.fullmatch("(?:PASS)+|đ", rest) else 0


def defined(text: str) -> int:
    """GO or NO_GO for an entry of a legend, such as "X: Không đạt"."""
    outline = outline_of(text[:LONGEST_TEXT]).strip(" -*•()")
    if _grammar().defines_pass.search(outline):
        return GO
    return NO_GO if _grammar().defines_fail.fullmatch(outline) else 0


def is_of_all(text: str) -> bool:
    """Unlike "4/5" and "80 %"."""
    shares = [int(some) >= int(whole) for some, whole in re.findall(_SHARE, text)]
    percents = [float(percent.replace(",", ".")) == 100 for percent in re.findall(_PERCENT, text)]
    return all(shares) and all(percents)


def is_nothing(text: str) -> bool:
    """Whether a count is none, or a box not ticked."""
    if re.fullmatch(r"[+-]?0*[.,]?0* ?(?:%|[^\W\d]{2,8}|/ ?\d+)?", text.strip()) and "0" in text:
        return True
    return not _key(text).strip("–—…") or is_one_of(text, "nothing", "no", "not_taken")

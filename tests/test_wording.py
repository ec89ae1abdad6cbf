"""Each language has every sentence, and the code asks for none that is missing."""

import ast
import re
import tomllib
from collections import Counter
from string import Formatter

import pytest

from qc.wording import LANGUAGES
from tests.helpers import ROOT

FOLDER = ROOT / "qc" / "wording"


def sections(lang):
    files = sorted((FOLDER / lang).glob("*.toml"))
    return [pair for file in files for pair in tomllib.loads(file.read_text(encoding="utf-8")).items()]


def sentences(lang):
    """But for the words of clauses, which English need not translate."""
    return {
        f"{name}.{key}": text for name, own in sections(lang) for key, text in own.items() if name != "clause"
    }


def fields(text):
    """Without those that only pick a singular or a plural, which Vietnamese has not."""
    return {field for _, field, style, _ in Formatter().parse(text) if field and "|" not in (style or "")}


@pytest.mark.parametrize("lang", LANGUAGES)
def test_no_section_stands_in_two_files(lang):
    assert [name for name, count in Counter(name for name, _ in sections(lang)).items() if count > 1] == []


def test_both_languages_have_the_same_keys():
    assert sentences("en").keys() ^ sentences("vi").keys() == set()


def test_a_vietnamese_sentence_asks_for_no_value_that_the_english_one_lacks():
    english = sentences("en")
    offered = {key: {field for _, field, _, _ in Formatter().parse(text)} for key, text in english.items()}
    assert [key for key, text in sentences("vi").items() if not fields(text) <= offered[key]] == []


def test_no_sentence_was_left_in_english():
    english = sentences("en")
    same = [key for key, text in sentences("vi").items() if text == english[key]]
    assert [
        key for key in same if re.search(r"\b(the|is|and|of|not|with)\b", re.sub("{.*?}", "", english[key]))
    ] == []


def test_every_key_in_the_code_has_its_sentence():
    known, asked = sentences("en"), set()
    for file in (ROOT / "qc").rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("Message", "refusal", "voice"):
                asked |= {one.value for one in node.args if isinstance(one, ast.Constant) and one.value}
    assert len(asked) > 300 and asked - known.keys() == set()

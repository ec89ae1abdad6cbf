"""What people type, and what Notepad saves, gives the same plan as the plain spelling."""

import re
from dataclasses import replace
from pathlib import Path

import pytest

from qc import spec
from qc.services.settings import language_of_lab
from qc.spec.lab import find_lab
from qc.wording import LANGUAGES, Voice
from tests.helpers import FLANGE, LENGTH, PART, SPROCKET, SPROCKET_1785


def plan(text):
    content = text if isinstance(text, bytes) else (PART + text).encode()
    return spec.from_bytes(content, Path("spec.toml"))


@pytest.mark.parametrize("written", ["M8", "m8", "M 8", "M8x1.25", "M8 × 1,25 × 30", "8", "8,0"])
def test_a_fastener_may_be_a_thread(written):
    # Z = 9 − 8; joint B gives Z/4 (TCVN 3209, annex).
    assert plan(FLANGE.replace("= 8", f'= "{written}"')).patterns[0].delta == 0.25


@pytest.mark.parametrize("written", ["M", "M0", "8M", "1/4", "M8-M10", "M1,200"])
def test_what_is_no_metric_thread_is_refused(written):
    with pytest.raises(spec.SpecError, match='such as "M10"'):
        plan(FLANGE.replace("= 8", f'= "{written}"'))


@pytest.mark.parametrize(
    ("written", "value"),
    [
        ("45,5", 45.5),
        ("45.5", 45.5),
        ("0,125", 0.125),
        ("−0,2", -0.2),
        ("\u00a07 ", 7),
        ("1234,567", 1234.567),
    ],
)
def test_a_number_in_quotes(written, value):
    assert plan(f'[[dimension]]\nname = "a"\nupper = "{written}"').characteristics["a"].upper == value


@pytest.mark.parametrize(
    "written", ["1,200", "1.200", "1 200", "1.200,5", "1,2,3", "nan", "1e3", "5 in", "2²"]
)
@pytest.mark.parametrize("key", ['[[dimension]]\nname = "a"\nupper', "[acceptance]\nsample_size"])
def test_a_thousands_sign_is_never_guessed(key, written):
    with pytest.raises(spec.SpecError) as raised:
        plan(f'{key} = "{written}"')
    assert len(raised.value.faults) == 1


def test_a_count_must_be_whole():
    assert plan('[acceptance]\nsample_size = "12"').acceptance.sample_size == 12
    with pytest.raises(spec.SpecError, match="whole number"):
        plan('[acceptance]\nsample_size = "12,5"')


def test_a_comma_in_a_list_parts_two_numbers_unless_it_is_in_quotes():
    holes = '[[holes]]\nname = "f"\ndiameter = 9\ndelta = 0.2\nat = [[0,5], ["30,5", 5]]'
    assert plan(holes).patterns[0].points == (5j, 30.5 + 5j)


def test_an_uncertainty_takes_a_decimal_comma():
    assert plan(LENGTH + '[uncertainty]\nlength = "0,02"').uncertainty == {"length": 0.02}


@pytest.mark.parametrize(
    "typed",
    [
        SPROCKET.replace(" ", "\u00a0"),
        SPROCKET.replace("teeth", "\u200bteeth"),
        SPROCKET.replace('"208B"', "“208B”"),
        SPROCKET.replace('"208B"', '”208B"'),
        SPROCKET.replace('"208B"', '"208B”'),
        SPROCKET.replace('"208B"', "‘208B’"),
    ],
)
def test_the_spaces_and_quotes_of_a_word_processor(typed):
    assert plan(typed).characteristics == plan(SPROCKET).characteristics


def test_curly_quotes_inside_straight_ones_are_the_users_text():
    assert plan('name = "Type “A” #1"  # “x\ndrawing = “D # 1”\n').part == replace(
        plan("").part, name="Type “A” #1", drawing="D # 1"
    )


@pytest.mark.parametrize(
    ("name", "saved"),
    [
        ("Đĩa xích", b"\xd0i\xdea xi\xecch"),
        ("Mặt bích", b"M\xe3\xf2t b\xedch"),
        ("Zahnrad Größe Ø5", "Zahnrad Größe Ø5".encode("cp1252")),
    ],
)
def test_a_code_page_of_windows(name, saved, tmp_path):
    found = plan(PART.encode() + b'name = "' + saved + b'"\r\n' + LENGTH.encode("cp1252"))
    assert (found.part.name, found.characteristics["length"].upper) == (name, 10.1)
    (tmp_path / "lab.toml").write_bytes(b'name = "' + saved + b'"')
    assert find_lab(None, tmp_path).name == name


@pytest.mark.parametrize("encoding", ["utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_unicode_with_or_without_its_mark(encoding):
    assert plan((PART + 'name = "Đĩa xích"').encode(encoding)).part.name == "Đĩa xích"


@pytest.mark.parametrize("saved", ["Đĩa".encode() + b"\xff", "链轮零件".encode("gbk")])
def test_other_bytes_are_not_guessed_at(saved):
    with pytest.raises(spec.SpecError, match=r"line 3: .*choose UTF-8"):
        plan(PART.encode() + b'name = "' + saved + b'"')


@pytest.mark.parametrize(
    ("material", "hardness"),  # TCVN 1785, 2.2 and 2.3
    [
        ("thép cacbon", ("HRC", 40, 50)),
        ("Thép 45", ("HRC", 40, 50)),
        ("thep 50", ("HRC", 40, 50)),
        ("thép đúc 45Л", ("HRC", 40, 50)),
        ("thép hợp kim", ("HRC", 55, 60)),
        ("thép 40X", ("HRC", 55, 60)),
        ("thép 40ХН", ("HRC", 55, 60)),
        ("gang xám", ("HB", 321, 429)),
    ],
)
def test_the_standards_words_for_materials(material, hardness):
    found = plan(SPROCKET_1785 + f'material = "{material}"').characteristics["hardness"]
    assert (found.unit, found.lower, found.upper) == hardness


@pytest.mark.parametrize("material", ["thép", "thép 45X", "thép 40", "thép không gỉ", ""])
def test_a_material_that_the_standard_does_not_name_is_refused(material):
    with pytest.raises(spec.SpecError) as raised:
        plan(SPROCKET_1785 + f'material = "{material}"')
    assert '"thép hợp kim"' in raised.value.worded(Voice("vi"))


@pytest.mark.parametrize(
    ("table", "vietnamese", "english"),
    [
        (SPROCKET_1785 + "profile", "lệch tâm", "offset"),
        (SPROCKET.replace("19", "20") + "cut", "kép", "double"),
        (SPROCKET.replace("208B", "C216A") + "roller", "lớn", "large"),
        (FLANGE + "datum", "tâm", "centre"),
        ("[acceptance]\nrule", "có khoảng bảo vệ", "guarded"),
        ("[acceptance]\naql = 1\nseverity", "ngặt", "tightened"),
        ('[[material_condition]]\nname = "P"\nfeature', "trục", "shaft"),
        ('[[material_condition]]\nname = "P"\ncondition', "tối thiểu", "least"),
    ],
)
def test_vietnamese_choices(table, vietnamese, english):
    first, second = (plan(f'{table} = "{word}"') for word in (vietnamese, english))
    assert (first.limits(), first.acceptance) == (second.limits(), second.acceptance)
    assert first.material_conditions == second.material_conditions


@pytest.mark.parametrize("kind", ["sprocket", "chain", "bearing", "holes", "dimension"])
def test_a_starter_has_the_same_limits_and_keys_in_both_languages(kind):
    english, vietnamese = (spec.starter(kind, lang) for lang in LANGUAGES)
    assert [(size.lower, size.upper) for size in plan(english.encode()).limits()] == [
        (size.lower, size.upper) for size in plan(vietnamese.encode()).limits()
    ]
    assert re.findall(r"(?m)^(?:# )?(\S+) =", english) == re.findall(r"(?m)^(?:# )?(\S+) =", vietnamese)
    assert "dấu chấm" in vietnamese


@pytest.mark.parametrize(
    ("text", "lang"), [(spec.starter("lab", "vi"), "vi"), (spec.starter("lab"), None), ('lang = "VI"', "vi")]
)
def test_the_laboratory_names_its_language(text, lang, tmp_path):
    (tmp_path / "lab.toml").write_bytes(text.encode())
    assert find_lab(None, tmp_path) and language_of_lab(None, tmp_path) == lang


def test_the_drawings_arithmetic_in_vietnamese():
    found = plan(LENGTH + '[[dimension]]\nname = "b"\nlower = 1.5\nupper = 2.5').characteristics
    assert [Voice("vi")(size.derivation) for size in found.values()] == [
        "bản vẽ: 10 ±0,1 = từ 9,9 đến 10,1",
        "bản vẽ: giới hạn dưới 1,5; giới hạn trên 2,5",
    ]


@pytest.mark.parametrize(
    ("limits", "is_doubted"),
    [
        ("nominal = 32\nlower = 0\nupper = 32.2", True),
        ("nominal = 32\nlower = 0", True),
        ("nominal = 10\nlower = 0\nupper = 11.99", True),
        ("nominal = 10\nlower = 0\nupper = 12", False),
        ("nominal = 32\nlower = 32\nupper = 32.2", False),
        ("lower = 0\nupper = 32.2", False),
    ],
)
def test_a_lower_limit_of_zero_that_may_be_a_deviation_is_warned_of(judge, limits, is_doubted):
    found = judge(f'[[dimension]]\nname = "hub"\n{limits}\n', "part,hub\n1,9.5\n2,32.1\n")
    assert any("every undersize part passes" in warning for warning in found["warnings"]) == is_doubted

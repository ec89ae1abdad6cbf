"""A spec reports all its faults at once, each once, with its field and its line."""

import contextlib
import pickle
import re
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qc import InputError, spec
from qc.spec import rules
from qc.spec.blame import BLAMED
from qc.spec.lab import find_lab
from qc.wording import Voice
from tests.helpers import FLANGE, LENGTH, PART, SPROCKET, SPROCKET_1785

KINDS = ("sprocket", "chain", "bearing", "holes", "dimension")

MANY = """\
[part]
name = "Đĩa xích"

[sprocket]
standard = "TCVN 6375"
chain = "208B"
teeth = 19
bore = 25,5

[[holes]]
name = "flange"
diameter = 9
tolerance = "0.1"
fastener = 8
joint = "C"
circle = { diameter = 50, count = 0 }

[[dimension]]
name = "a"
upper = 1

[[dimension]]
name = "b"
nominal = 10
tolerence = "±0.1"

[acceptance]
aql = 1.2
"""


def refused(text):
    with pytest.raises(spec.SpecError) as raised:
        spec.from_bytes(text.encode(), Path("spec.toml"))
    return raised.value


def fields(text):
    return [fault.field for fault in refused(PART + text).faults]


def test_all_faults_come_at_once_in_the_order_of_their_lines():
    assert [(fault.line, fault.field) for fault in refused(MANY).faults] == [
        (1, ("part", "number")),
        (8, ("sprocket", "bore")),
        (13, ("holes", 0, "tolerance")),
        (15, ("holes", 0, "joint")),
        (16, ("holes", 0, "circle", "count")),
        (25, ("dimension", 1, "tolerence")),
        (28, ("acceptance", "aql")),
    ]


def test_the_error_pickles_and_gives_one_fault_a_line_in_each_language():
    error = pickle.loads(pickle.dumps(refused(MANY)))
    assert isinstance(error, InputError) and error.faults == refused(MANY).faults
    english, vietnamese = str(error).splitlines(), error.worded(Voice("vi")).splitlines()
    assert len(english) == len(vietnamese) == 7
    assert english[3] == 'spec.toml, line 15: [[holes]] "flange": joint = "C" is not one of "A", "B"'
    assert vietnamese[0] == "spec.toml, dòng 1: [part]: thiếu number; hãy thêm vào"


USES_THE_FLANGE = """
[limits."flange.angle"]
tolerance = "±10′"
[inspection]
require = ["flange.position", "flange.*.diameter"]
[aliases]
"X1" = "flange.1.x"
[uncertainty]
"flange.diameter" = 0.01
"""
USES_THE_SPROCKET = '[limits.over_pins]\nlower = 162.1\n[inspection]\nrequire = ["bore"]\npitches = 5\n'


@pytest.mark.parametrize(
    ("text", "field"),
    [
        (SPROCKET.replace("teeth", "teth"), ("sprocket", "teth")),
        (SPROCKET.replace("19", "19,5") + USES_THE_SPROCKET, ("sprocket", "teeth")),
        (SPROCKET.replace("[sprocket]", "[sproket]") + USES_THE_SPROCKET, ("sproket",)),
        (SPROCKET.replace("[sprocket]", "[[sprocket]]") + USES_THE_SPROCKET, ("sprocket",)),
        (SPROCKET.replace("[sprocket]", "[sprocket") + USES_THE_SPROCKET, ()),
        (SPROCKET.replace("6375", "6357") + USES_THE_SPROCKET, ("sprocket", "standard")),
        (SPROCKET.replace("25", "-25") + 'bore_tolerance = "H7"', ("sprocket", "bore")),
        (SPROCKET + 'bore_tolerance = "H77"', ("sprocket", "bore_tolerance")),
        (SPROCKET + "class = 2", ("sprocket", "class")),
        (SPROCKET + "teeth = 20", ("sprocket", "teeth")),
        (SPROCKET + '[limits.over_pins]\ntolerance = "1"', ("limits", "over_pins", "tolerance")),
        (SPROCKET + "[limits.over_pins]\nlowr = 162", ("limits", "over_pins", "lowr")),
        (SPROCKET + "[limits]\nupper = 162", ("limits", "upper")),
        (SPROCKET + '[inspection]\nrequire = ["bore", "boar"]', ("inspection", "require", 1)),
        (FLANGE.replace("= 9", "= 0") + USES_THE_FLANGE, ("holes", 0, "diameter")),
        (FLANGE.replace("= 8", "= 9") + USES_THE_FLANGE, ("holes", 0, "fastener")),
        (FLANGE.replace("name", "nmae") + USES_THE_FLANGE, ("holes", 0, "nmae")),
        (FLANGE.replace("[[holes]]", "[holes]") + USES_THE_FLANGE, ("holes",)),
        (FLANGE.replace("count", "cuont"), ("holes", 0, "circle", "cuont")),
        (FLANGE + "[limits.flange.angel]\nupper = 1", ("limits", "flange", "angel")),
        (SPROCKET.replace("[sprocket]", "") + USES_THE_SPROCKET, ("part", "standard")),
        (FLANGE.replace("[[holes]]", "") + USES_THE_FLANGE, ("part", "diameter")),
        (FLANGE + FLANGE, ("holes", 1, "name")),
        (LENGTH.replace("10", '"ten"') + '[inspection]\nrequire = ["length"]', ("dimension", 0, "nominal")),
        ('[acceptance]\naql = "one"\nlevel = "I"', ("acceptance", "aql")),
        ("[acceptance]\nsample_size = 0\naccept = 1", ("acceptance", "sample_size")),
        ('[[material_condition]]\nname = "P"\nfeature = "pin"', ("material_condition", 0, "feature")),
    ],
)
def test_one_mistake_is_one_fault(text, field):
    assert fields(text) == [field]


def test_a_table_at_fault_does_not_hide_a_misspelt_name_of_another():
    text = LENGTH + FLANGE.replace("= 9", "= 0") + '[inspection]\nrequire = ["lenght", "flange.position"]'
    assert fields(text) == [("holes", 0, "diameter"), ("inspection", "require", 0)]


def test_a_key_whose_heading_is_still_a_comment_is_sent_to_its_table():
    error = refused(spec.starter("sprocket").replace("# aql", "aql"))
    assert "[sprocket]: aql cannot stand here; move to [acceptance]" in str(error)


def test_each_wrong_entry_of_a_list_is_a_fault():
    holes = (
        '[[holes]]\nname = "f"\ndiameter = 9\ndelta = 0.2\nat = [\n  [0, 0],\n  [12,5, 0],\n  [1, "y"],\n]'
    )
    assert fields(holes) == [("holes", 0, "at", 1), ("holes", 0, "at", 2, 1)]


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("upper = 45,5", "write 45.5"),
        ("upper = -0,05  # a, b", "write -0.05"),
        ("upper = 1,200", "1.2 or 1200"),
        ("circle = { diameter = 50,5, count = 4 }", "write 50.5"),
        ("circle = {count=4,diameter=50,5}", "write 50.5"),
        ("centre = [0,05, 3]", "write 0.05"),
        ("at = [[0,5], [10,5]", "Close every bracket"),
        ("circle = {\n diameter = 50,\n count = 4 ]", "Close every bracket"),
        ("upper = 45 mm", "without a unit"),
        ("upper = .5", "0.5"),
        ("upper =", "no value"),
        ("upper 5", "no equals sign"),
        ("tolerance = ±0.1", 'write tolerance = "±0.1"'),
        ('tolerance = "H7', "do not pair up"),
        ("attribute = True", "write attribute = true"),
        ('unit = "C:\\dir"', "backslash"),
        ("số răng = 19", "cannot be a key"),
        ('name = "b"', "given already, in line 4"),
        ("[part]", "given already, in line 1"),
        ("[part.number]", "given already"),
        ("[đĩa xích]", "no heading"),
    ],
)
def test_a_line_that_is_not_toml_is_explained_in_both_languages(line, words):
    error = refused(PART + f'[[dimension]]\nname = "a"\n{line}\nlower = -100\n')
    assert [fault.line for fault in error.faults] == [5]
    assert words in str(error)
    assert not re.search(r"\b(the|is|of|a|in|line|Expected|Invalid)\b", error.worded(Voice("vi")))


def test_lines_are_counted_through_text_and_lists_of_several_lines():
    text = '[part]\nnumber = """\n[x]\n# "\n"""\n[inspection]\nignore = [\n"a", # ]\n"b"]\nunits = "kg"\n'
    assert [(fault.line, fault.field) for fault in refused(text).faults] == [(10, ("inspection", "units"))]


def test_a_file_of_readings_in_place_of_the_spec_is_one_fault():
    assert [fault.message.key for fault in refused("part,length\n" + "1,10.0\n" * 500).faults] == [
        "spec_text.no_spec"
    ]


def test_keys_that_come_from_no_file_have_no_place():
    with pytest.raises(spec.SpecError, match=r"^AQL 1\.2"):
        rules.acceptance({"aql": 1.2})


def test_the_laboratory_has_all_its_faults_at_once(tmp_path):
    (tmp_path / "lab.toml").write_text('nam = "QC"\nlang = "fr"\nlogo = "none.png"')
    with pytest.raises(spec.SpecError) as raised:
        find_lab(None, tmp_path)
    assert [fault.field for fault in raised.value.faults] == [("nam",), ("lang",), ("logo",)]


SLIPS = st.sampled_from(
    [
        *("", '"', "[", "]", "{", ",", "=", "\n", "#", "“", "\\", "."),
        *("0", "-1", "1e999", "nan", '""', "true", "[]", "{}", "[[1]]", "[{}]", "2020-01-01", "9" * 400),
    ]
)


@settings(max_examples=300, deadline=None, derandomize=True)
@given(st.sampled_from(KINDS), st.data())
def test_any_slip_gives_a_plan_or_faults_in_both_languages(kind, data):
    text = re.sub(r"(?m)^# (?=\[|\S+ = )", "", spec.starter(kind), count=data.draw(st.integers(0, 9)))
    pieces = re.split(r'("[^"\n]*"|[\w.]+)', re.sub("#.*", "", text))
    for _ in range(data.draw(st.integers(1, 3))):
        pieces[data.draw(st.integers(0, len(pieces) - 1))] = data.draw(SLIPS)
    with contextlib.suppress(spec.SpecError):
        assert spec.from_bytes("".join(pieces).encode(), Path("spec.toml")).part.number is not None
        return
    error = refused("".join(pieces))
    assert [len(error.worded(Voice(lang)).split("\n")) for lang in ("en", "vi")] == [len(error.faults)] * 2


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        (SPROCKET.replace("19", "3"), ["teeth"]),
        (SPROCKET.replace("208B", "999Z"), ["chain"]),
        (SPROCKET.replace("208B", "999Z").replace("19", "3"), ["chain", "teeth"]),
        (SPROCKET.replace("208B", "999Z").replace("19", "19,5"), ["chain", "teeth"]),
        (SPROCKET.replace("19", "9.5") + 'cut = "single"', ["cut"]),
        (SPROCKET.replace("25", "4000"), ["bore"]),
        (SPROCKET_1785.replace("class = 2", ""), ["class"]),
        (SPROCKET_1785.replace("= 2\n", "= 4\n"), ["class"]),
        (SPROCKET_1785.replace("20", "200").replace("class = 2", ""), ["class", "teeth"]),
        (SPROCKET_1785.replace("20", "200") + 'material = "wood"', ["teeth", "material"]),
        (SPROCKET_1785 + "pitch = 20", ["pitch"]),
        ('[sprocket]\nstandard = "ISO 606"\nchain = "99Z"\nteeth = 2', ["chain", "teeth"]),
        ('[chain]\ndesignation = "999Z"\npitches = 0', ["designation", "pitches"]),
        ('[chain]\ndesignation = "208B"\nattachments = "K1"', ["attachments"]),
        ('[bearing]\ndesignation = "30205"', ["designation"]),
        ('[bearing]\ndesignation = "6205"\nbore = 30', ["bore"]),
        ('[bearing]\nseries = "02"\nbore = 26', ["bore"]),
        ('[[holes]]\nname = "f"\ndiameter = 9\ndelta = 0.2\nat = [[0, 0]]', ["datum"]),
    ],
)
def test_what_a_standard_refuses_is_laid_to_its_key(text, keys):
    assert [field[-1] for field in fields(text)] == keys


def test_every_blamed_error_exists():
    assert [key for key in BLAMED if not Voice().knows(key)] == []

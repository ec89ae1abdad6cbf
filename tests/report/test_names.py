"""People's names for readings, and the terms that are read as headings."""

from pathlib import Path

import pytest

from qc.plan.names import Names
from qc.report.names import PlanVoice
from qc.spec import load
from qc.wording import LANGUAGES, catalogue
from tests.helpers import ROOT

SPECS = sorted((ROOT / "specs").glob("*.toml"))


def plan_of(name):
    return load(ROOT / "specs" / f"{name}.toml")


@pytest.mark.parametrize(
    ("spec", "name", "expected"),
    [
        ("sprocket-208b", "over_pins", "Kích thước đo qua chốt"),
        ("sprocket-208b", "seating_radius", "Bán kính tựa con lăn"),  # TCVN 6375 4.1.1
        ("sprocket-1785", "seating_radius", "Bán kính rãnh răng"),  # TCVN 1785 table 1
        ("sprocket-208b", "bore", "Đường kính lỗ lắp trục"),
        ("bearing-6205", "bore", "Đường kính lỗ"),
        ("sprocket-208b", "flange.2.diameter", "flange 2 – Đường kính lỗ kẹp chặt"),
        ("sprocket-208b", "flange.position", "flange – Vị trí đường trục của lỗ"),
        ("sprocket-208b", "flange.*.position", "flange – Vị trí đường trục của lỗ, từng lỗ"),
        ("sprocket-208b", "my.x", "my.x"),
        ("sprocket-208b", "keyway", "keyway"),
    ],
)
def test_a_reading_is_called_as_its_standard_calls_it(spec, name, expected):
    assert PlanVoice(plan_of(spec), "vi").name(name) == expected


@pytest.mark.parametrize("lang", LANGUAGES)
@pytest.mark.parametrize("spec", SPECS, ids=lambda path: path.stem)
def test_each_name_is_read_back_as_its_own_reading(spec, lang):
    plan = load(spec)
    names = Names(plan)
    for size in plan.limits():
        called = PlanVoice(plan, lang).name(size.name)
        assert called != size.name or size.name not in catalogue("terms")["readings"]
        assert names.resolve(called).name == size.name


def test_a_term_gives_way_to_a_users_dimension_of_that_name(write):
    dimension = '[[dimension]]\nname = "{}"\nupper = 1\n'
    spec = write(
        "s.toml", '[part]\nnumber = "P"\n' + dimension.format("length") + dimension.format("Chiều dài")
    )
    plan = load(Path(spec).resolve())
    assert [PlanVoice(plan, "vi").name(name) for name in plan.characteristics] == ["length", "Chiều dài"]


@pytest.mark.parametrize(
    ("spec", "heading", "name"),
    [
        ("sprocket-1785", "Dao động hướng tâm", "radial_runout"),
        ("sprocket-1785", "Dao động hướng tâm của vòng chân", "radial_runout"),
        ("sprocket-1785", "Dao động mặt đầu", "axial_runout"),
        ("sprocket-1785", "Dao động chiều trục", "axial_runout"),
        ("sprocket-1785", "Hình dạng ngoài", "appearance"),
        ("sprocket-1785", "Kích thước qua chốt", "over_pins"),
        ("sprocket-208b", "Bán kính đáy răng", "seating_radius"),
        ("sprocket-208b", "Góc ôm con lăn", "seating_angle"),
        ("sprocket-208b", "Đường kính lỗ", "bore"),
        ("sprocket-208b", "flange 2 Đường kính lỗ", "flange.2.diameter"),
        ("sprocket-208b", "flange 1-2 Góc ở tâm", "flange.1-2.angle"),
        ("chain-c216a", "Tải trọng phá hỏng", "tensile_strength"),
        ("chain-c216a", "Đứt tại ngàm kẹp", "shackle_break"),
    ],
)
def test_the_standards_words_and_the_earlier_terms_are_headings(spec, heading, name):
    assert Names(plan_of(spec)).resolve(heading).name == name

import pytest

from qc import InputError
from qc.standards.tcvn8033.bearing import bearing
from qc.standards.tcvn8033.sizes import general_plan


def stamped(text, more=""):
    return f'[bearing]\ndesignation = "{text}"\n{more}\n'


def test_worked_6205(limits):
    found = limits(stamped("6205"))
    spans = [(found[name]["lower"], found[name]["upper"]) for name in ("bore", "outside_diameter", "width")]
    assert spans == [(24.990, 25), (51.987, 52), (14.880, 15)]
    assert (found["chamfer"]["lower"], found["bore"]["basis"]) == (1, "inferred")
    assert "ISO 492" in found["bore"]["clause"]


@pytest.mark.parametrize(
    ("designation", "sizes"),
    [
        ("608-2RS", (8, 22, 7)),
        ("6200ZZ", (10, 30, 9)),
        ("6303 C3", (17, 47, 14)),
        ("62/22", (22, 50, 14)),
        ("618/4", (4, 9, 2.5)),
        ("16004", (20, 42, 8)),
        ("nu 210 m", (50, 90, 20)),
        ("22212", (60, 110, 28)),
        ("2205", (25, 52, 18)),
        ("3205", (25, 52, 20.6)),
        ("7206", (30, 62, 16)),
        ("23024", (120, 180, 46)),
    ],
)
def test_designations_give_the_catalogue_sizes(limits, designation, sizes):
    found = limits(stamped(designation))
    assert tuple(found[name]["nominal"] for name in ("bore", "outside_diameter", "width")) == sizes


def test_suffixes_set_the_class_and_the_capped_variation(limits):
    assert (
        limits(stamped("6205 P5"))["bore"]["lower"]
        == limits(stamped("6205", 'class = "p5"'))["bore"]["lower"]
        == 24.994
    )
    assert [limits(stamped(text))["outside_variation"]["upper"] for text in ("6205", "6205-2RS")] == [
        0.010,
        0.020,
    ]


@pytest.mark.parametrize(
    ("spec", "words"),
    [
        (stamped("30205"), "tapered roller"),
        (stamped("UC205"), "insert"),
        (stamped("HK1010"), "needle"),
        (stamped("22212 K"), "tapered bore"),
        (stamped("688-2RS"), "add its series"),
        # 26 + 1.48 × 26^0.9 = 53.8; 0.64 × 14 = 8.96
        (
            '[bearing]\nseries = "02"\nbore = 26',
            "nearest bores are 25 and 28.*Annex A suggests D = 54, B = 9,",
        ),
    ],
)
def test_refusals(limits, spec, words):
    with pytest.raises(InputError, match=words):
        limits(spec)


def test_every_size_yields_a_plan_and_grows_with_its_bore():
    sizes = sorted(general_plan().values(), key=lambda size: (size.series, size.bore))
    assert len(sizes) == 2909
    for size, following in zip(sizes, [*sizes[1:], None], strict=True):
        assert size.bore < size.outside and 2 * size.chamfer < size.width
        assert following is None or following.series != size.series or following.outside > size.outside
        plan = {row.name: row for row in bearing(None, size.series, size.bore, None, None).characteristics}
        assert plan["bore"].lower < plan["bore"].upper == size.bore
        assert plan["chamfer"].lower < plan["chamfer"].upper

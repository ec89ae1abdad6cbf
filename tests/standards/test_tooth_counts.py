"""Sprockets that cannot be made, and large ones that can."""

import pytest

from qc.spec import SpecError
from qc.standards.tables import table
from tests.helpers import one_part
from tests.standards.helpers import below, it, notes, plan_of, rounded, sin, span, sprocket, sprocket_1785


@pytest.mark.parametrize(("teeth", "cut", "key"), [(5, 'cut = "double"', "cut"), (74.5, "", "teeth")])
def test_no_large_roller_leaves_room_for_a_double_cut(teeth, cut, key):
    """Seats lie 0.5p to 0.53p apart. A large roller is over 0.56p, and a small one under 0.34p."""
    for row in table("tcvn6375/chains"):
        assert plan_of(sprocket(row["chain"], teeth, cut)).subject.outline.gaps == 2 * teeth
        if row["d7"]:
            with pytest.raises(SpecError, match="overlap") as refused:
                plan_of(sprocket(row["chain"], teeth, f'roller = "large"\n{cut}'))
            assert [fault.field for fault in refused.value.faults] == [("sprocket", key)]
            assert plan_of(sprocket(row["chain"], 5, 'roller = "large"')).subject.outline.gaps == 5


def test_a_large_roller_in_the_designation_is_refused_too():
    with pytest.raises(SpecError, match=r"16\.04 mm wide and only 12\.88 mm apart"):
        plan_of(sprocket("C 208BL", 9.5))


@pytest.mark.parametrize("z", [76, 95, 114, 150])
def test_iso_606_has_its_large_stock_counts(limits, z):
    root = rounded(12.7 / sin(180 / z) - 8.51)
    assert span(limits(sprocket("08B", z, standard="ISO 606"))["root_diameter"]) == below(root, it(11, root))


@pytest.mark.parametrize(("standard", "chain", "most"), [("ISO 606", "08B", 150), ("TCVN 6375", "208B", 75)])
def test_each_standard_has_its_own_largest_count(standard, chain, most):
    with pytest.raises(SpecError, match=f"5 to {most} "):
        plan_of(sprocket(chain, most + 1, standard=standard))


def test_a_root_beyond_iso_286_has_only_its_upper_limit(limits, judge):
    """With a pitch of 114.3 and a roller of 72.39, df is 3057.24 at 86 teeth and 3166.36 at 89."""
    assert None not in span(limits(sprocket("72B", 86, standard="ISO 606"))["root_diameter"])
    spec, root = sprocket("72B", 89, standard="ISO 606"), rounded(114.3 / sin(180 / 89) - 72.39)
    assert span(limits(spec)["root_diameter"]) == (None, root)
    assert "[limits.root_diameter] lower" in judge(spec, one_part(root_diameter=root))["reasons"][0]
    assert (
        judge(spec + "[limits.root_diameter]\nlower = 3165", one_part(root_diameter=root)).verdict == "accept"
    )


@pytest.mark.parametrize(("fit", "noted"), [("H7", False), ("H8", False), ("+0.034/0", True), ("H9", True)])
def test_a_bore_coarser_than_tcvn_1785_allows_is_noted(fit, noted):
    bore = f'bore = 30\nbore_tolerance = "{fit}"'
    assert ("note.coarse_bore" in notes(sprocket_1785(20, f"class = 2\n{bore}"))) == noted
    assert notes(sprocket("208B", 19, bore)) == {}  # 4.6 allows an agreement

"""A flatness of 0.004 in is 0.10 mm, twice its limit; the same number in mm passes."""

import pytest

from qc import InputError
from tests.helpers import LENGTH

SPEC = LENGTH + '[[dimension]]\nname = "flatness"\nupper = 0.05\n'


@pytest.mark.parametrize(
    "sheet",
    [
        "part,length (in),flatness\n1,0.3937,0.004\n",
        "part,length,flatness\nunit,in,\n1,0.3937,0.004\n",
        "part,characteristic,value,unit\n1,length,0.3937,in\n1,flatness,0.004,\n",
    ],
)
def test_a_small_length_without_a_unit_among_inches_is_refused(judge, sheet):
    with pytest.raises(InputError) as refused:
        judge(SPEC, sheet)
    assert refused.value.key == "misread.unit_among_inches"


@pytest.mark.parametrize(("unit", "verdict"), [("in", "reject"), ("mm", "accept")])
def test_its_own_unit_settles_it(judge, unit, verdict):
    assert judge(SPEC, f"part,length (in),flatness ({unit})\n1,0.3937,0.004\n").verdict == verdict

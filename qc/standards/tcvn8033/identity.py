"""From measured sizes back to a designation. This names a bearing and judges nothing."""

from collections.abc import Mapping

from qc.standards.tcvn8033.designation import usual_number
from qc.standards.tcvn8033.sizes import Size, general_plan
from qc.wording import Message

# However badly it is made, a bearing lies within this many mm, plus this share, of its nominal.
_NEAR = 0.25
_NEAR_SHARE = 0.005


def identify(designated: Size, measured: Mapping[str, float]) -> Message | None:
    """Which sizes of the plan a lot matches, when it is far from its designation."""
    if _is_near(designated, measured):
        return None
    matches = [size for size in general_plan().values() if _is_near(size, measured)]
    if not matches:
        return Message("warning.no_such_bearing")

    named, unnamed = [], []
    for size in matches:
        if number := usual_number(size.series, size.bore):
            named.append(Message("subject.bearing_match", number=number, size=size.described))
        else:
            unnamed.append(Message("subject.bearing_match", number="", size=size.described))
    return Message("warning.other_bearing", matches=named + unnamed)


def _is_near(size: Size, measured: Mapping[str, float]) -> bool:
    nominals = {"bore": size.bore, "outside_diameter": size.outside, "width": size.width}
    return all(
        abs(measured[name] - nominal) <= _NEAR + _NEAR_SHARE * nominal
        for name, nominal in nominals.items()
        if name in measured
    )

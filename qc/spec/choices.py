"""The fixed choices of a spec, and the Vietnamese words that stand for them."""

from collections.abc import Sequence
from dataclasses import dataclass

from qc.core.text import designation_key, fold
from qc.wording import Voice

# The first word of each is the one that an error offers. Materials are those of TCVN 1785, 2.2 and 2.3.
VIETNAMESE: dict[object, tuple[str, ...]] = {
    "carbon steel": ("thép cacbon", "thép carbon", "thép 45", "thép 50"),
    "cast steel": ("thép đúc", "thép đúc 45Л", "thép đúc 50Л", "thép 45Л", "thép 50Л"),
    "alloy steel": (
        "thép hợp kim",
        *("thép 15X", "thép 20X", "thép 40X", "thép 40XH"),
        *("thép hợp kim 15X", "thép hợp kim 20X", "thép hợp kim 40X", "thép hợp kim 40XH"),
    ),
    "cast iron": ("gang", "gang xám", "gang biến tính", "gang chống ma sát", "gang có độ bền cao"),
    "polyamide": ("poliamit", "chất dẻo poliamit", "policaproamit"),
    "single": ("đơn", "đĩa xích đơn", "răng cắt đơn"),
    "double": ("kép", "đĩa xích kép", "răng cắt kép"),
    "small": ("nhỏ", "con lăn nhỏ"),
    "large": ("lớn", "con lăn lớn"),
    "concentric": ("trùng tâm", "kiểu trùng tâm", "prôfin kiểu trùng tâm"),
    "offset": ("lệch tâm", "kiểu lệch tâm", "prôfin kiểu lệch tâm"),
    "arc": ("cung tròn", "kiểu cung tròn", "prôfin kiểu cung tròn"),
    "one end": ("một đầu",),
    "headed pin": ("chốt có đầu",),
    "both ends": ("hai đầu",),
    "holes": ("các lỗ", "chính các lỗ"),
    "centre": ("tâm",),
    "planes": ("hai mặt phẳng",),
    "plane": ("một mặt phẳng",),
    "down": ("xuống", "làm tròn xuống"),
    "nearest": ("gần nhất",),
    "gauge": ("calíp thực",),
    "computed": ("calíp tính toán",),
    "hole": ("lỗ",),
    "shaft": ("trục",),
    "maximum": ("tối đa", "lớn nhất"),
    "least": ("tối thiểu", "nhỏ nhất"),
    "normal": ("thường", "kiểm tra thường"),
    "tightened": ("ngặt", "kiểm tra ngặt"),
    "simple": ("đơn giản", "chấp nhận đơn giản"),
    "guarded": ("có khoảng bảo vệ", "có dải bảo vệ"),
}


@dataclass(frozen=True)
class Choice:
    """One choice, as an error offers it to be typed."""

    value: str | int

    def worded(self, voice: Voice) -> str:
        """In quotes if it needs them."""
        if isinstance(self.value, int):
            return str(self.value)
        if voice.lang == "vi" and self.value in VIETNAMESE:
            return f'"{VIETNAMESE[self.value][0]}"'
        return f'"{self.value}"'


def chosen(written: object, choices: Sequence[str | int]) -> str | int | None:
    """The choice that was meant, whatever its case, spacing or accents; None if it is none of them."""
    for choice in choices:
        if designation_key(str(choice)) == designation_key(str(written)):
            return choice
        if isinstance(written, str) and _letters(written) in map(_letters, VIETNAMESE.get(choice, ())):
            return choice
    return None


def _letters(text: str) -> str:
    """Steel grades are typed with the Cyrillic Х and Н as well as with their Latin twins."""
    return fold(text).replace(" ", "").replace("х", "x").replace("н", "h")

"""Normal and tightened inspection, by the switching rules of MIL-STD-105E."""

from collections.abc import Iterable


def state(accepted: Iterable[bool]) -> tuple[str, int | None]:
    """The state after these first submissions of one supplier and part, and the lot that brought it about."""
    current, since = "normal", None
    lots: list[bool] = []  # since the last switch
    for at, passed in enumerate(accepted):
        lots.append(passed)
        if current == "normal" and lots[-5:].count(False) >= 2:
            current, since, lots = "tightened", at, []
        elif current == "tightened" and lots.count(False) >= 5:
            return "stop", at
        elif current == "tightened" and lots[-5:] == [True] * 5:
            current, since, lots = "normal", at, []
    return current, since

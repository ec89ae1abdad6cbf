"""The PDF, the JSON and the terminal all ask for the same studies, so each is worked out once."""

from collections.abc import Callable
from functools import wraps
from typing import TypeVar, cast

from qc.result import Result

Answer = TypeVar("Answer")


def kept_on_the_result(study: Callable[[Result], Answer]) -> Callable[[Result], Answer]:
    """As a cached property would be. Callers must not change the answer."""

    @wraps(study)
    def once(result: Result) -> Answer:
        kept = vars(result)
        if study.__name__ not in kept:
            kept[study.__name__] = study(result)
        return cast(Answer, kept[study.__name__])

    return once

"""The one exception that bad input raises."""

import errno
from collections.abc import Callable, Iterable, Mapping

from qc.core.place import Place
from qc.core.text import fold, nearest, some
from qc.wording import Message, Voice


class InputError(ValueError):
    """Input that cannot be judged. It names the place, the cause and the cure.

    `str(error)` is English; `error.worded(Voice("vi"))` is the same in Vietnamese.
    """

    voice = Voice()
    """That of `str(error)`. A face may give an error its own."""

    def __init__(self, message: Message | str = "", place: Place | None = None) -> None:
        super().__init__(message, place)
        self.message = message
        self.place = place

    @property
    def key(self) -> str | None:
        """The key of its wording; None if it is a finished sentence."""
        return self.message.key if isinstance(self.message, Message) else None

    @property
    def values(self) -> Mapping[str, object]:
        """What its wording is filled with."""
        return self.message.values if isinstance(self.message, Message) else {}

    def worded(self, voice: Voice) -> str:
        """The whole error in the voice's language."""
        text = voice(self.message) if isinstance(self.message, Message) else str(self.message)
        if self.place is None:
            return text
        return f"{self.place.worded(voice)}: {text}"

    def __str__(self) -> str:
        return self.worded(self.voice)


def refusal(place: Place | None, key: str, /, **values: object) -> InputError:
    """The error with this key of the wording."""
    return InputError(Message(key, **values), place)


def cause_of(error: OSError) -> Message:
    """Why the system refused, in words that every language has."""
    name = errno.errorcode.get(error.errno or 0, "")
    if Voice().knows(f"system.{name}"):
        return Message(f"system.{name}")
    return Message("system.other", code=name or error.errno or "?")


def suggestion(
    word: str, known: Iterable[str], key: Callable[[str], str] = fold, cutoff: float = 0.6
) -> Message | str:
    """The end of an error: the nearest known words, or else the first few of them all."""
    names = list(known)
    if close := nearest(word, names, key, cutoff):
        return Message(f"suggestion.nearest_{len(close)}", **dict(zip("abc", close, strict=False)))
    return Message("suggestion.choices", choices=some(names, 20)) if names else ""


def as_refusal(error: BaseException) -> InputError:
    """Any failure as an error that can be worded, and sent to another process."""
    if isinstance(error, InputError):
        return error
    if isinstance(error, MemoryError):
        return refusal(None, "error.memory")
    if isinstance(error, OSError):
        place = error.filename or Message("error.the_system")
        return refusal(None, "error.within", place=place, error=cause_of(error))
    return refusal(None, "error.fault", kind=type(error).__name__, text=str(error))


def described(error: BaseException, lang: str = "en") -> str:
    """Any failure in words, without a traceback."""
    return as_refusal(error).worded(Voice(lang))

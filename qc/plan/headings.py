"""People's names for readings, as they head a bench sheet. Each is read back as the same reading."""

import re

from qc.plan.names import Names
from qc.plan.plan import Plan
from qc.wording import Voice

_OF_A_PATTERN = re.compile(r"([^.]+)\.(?:([\d*]+(?:-[\d*]+)?)\.)?[a-z_]+")


def heading_of(name: str, voice: Voice, standards: tuple[str, ...] = ()) -> str:
    """As "Size over pins", or "flange 2: Hole diameter". A name without a term stays as it is."""
    term = voice.term(name, standards)
    if not term:
        return name
    if match := _OF_A_PATTERN.fullmatch(name):
        holes = (match[2] or "").strip("*-")
        return f"{match[1]} {holes}".strip() + f": {term}"
    return term


class Headings:
    """The headings of one plan, in one language."""

    def __init__(self, plan: Plan, voice: Voice) -> None:
        self._names = Names(plan)
        self._voice = voice
        self._standards = plan.standards

    def __call__(self, name: str, repeat: int | None = None) -> str:
        """The spec's own name, where the term would be read back as something else."""
        if repeat is None:
            heading, own = heading_of(name, self._voice, self._standards), name
        else:
            heading, own = f"{heading_of(name, self._voice, self._standards)} {repeat}", f"{name}_{repeat}"
        read_back = self._names.resolve(heading)
        is_faithful = read_back is not None and read_back.name == name and not read_back.vague
        return heading if is_faithful else own

    def in_terminal(self, name: str) -> str:
        """In English the spec's names read well enough, and are what one types."""
        return name if self._voice.lang == "en" else heading_of(name, self._voice, self._standards)

    def with_name(self, name: str) -> str:
        """For where the spec's name is needed too, to change a limit or to write an alias."""
        shown = self.in_terminal(name)
        return name if shown == name else f"{shown} ({name})"

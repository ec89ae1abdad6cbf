"""People's names for readings, as they head a bench sheet. Each is read back as the same reading."""

import re

from qc.plan.names import Names
from qc.plan.plan import Plan
from qc.wording import Voice

ANY_CHARACTERISTIC = "*"
"""What a part lacks when nothing at all was judged on it."""

OF_A_PATTERN = re.compile(r"(?P<pattern>[^.]+)\.(?:(?P<holes>[\d*]+(?:-[\d*]+)?)\.)?(?P<kind>[a-z_]+)")


def for_any_hole(name: str) -> str:
    """`flange.*.diameter` for the diameter of one hole. Any other name stays as it is."""
    return re.sub(r"\.\d+\.diameter$", ".*.diameter", name)


def peoples_name(name: str, voice: Voice, standards: tuple[str, ...] = ()) -> str:
    """As "Size over pins" or "flange 2 – Hole diameter". A name without a term stays as it is."""
    if name == ANY_CHARACTERISTIC:
        return voice("label.any_characteristic")
    term = voice.term(name, standards)
    if not term:
        return name
    match = OF_A_PATTERN.fullmatch(name)
    if match is None:
        return term
    holes = match["holes"] or ""
    if "*" in holes and match["kind"] == "position":  # apart from the position of the whole pattern
        term = voice("people.each_hole", term=term)
    if not holes or "*" in holes:
        return f"{match['pattern']} – {term}"
    return f"{match['pattern']} {holes} – {term}"


class Headings:
    """The headings of one plan, in one language."""

    def __init__(self, plan: Plan, voice: Voice) -> None:
        self._names = Names(plan)
        self._voice = voice
        self._standards = plan.standards

    def __call__(self, name: str, repeat: int | None = None) -> str:
        """The spec's own name, where the term would be read back as something else."""
        heading, of_the_spec = peoples_name(name, self._voice, self._standards), name
        if repeat is not None:
            heading, of_the_spec = f"{heading} {repeat}", f"{name}_{repeat}"
        read_back = self._names.resolve(heading)
        is_faithful = read_back is not None and read_back.name == name and not read_back.vague
        return heading if is_faithful else of_the_spec

    def in_terminal(self, name: str) -> str:
        """In English the spec's names read well enough, and are what one types."""
        return name if self._voice.lang == "en" else peoples_name(name, self._voice, self._standards)

    def with_name(self, name: str) -> str:
        """For where the spec's name is needed too, to change a limit or to write an alias."""
        shown = self.in_terminal(name)
        return name if shown == name else f"{shown} ({name})"

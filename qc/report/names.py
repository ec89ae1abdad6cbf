"""People's names for a plan's readings: "Size over pins" for `over_pins`. Loads no numerical library."""

from functools import cached_property

from qc.core.text import some
from qc.plan import Plan
from qc.plan.headings import OF_A_PATTERN, peoples_name
from qc.plan.names import Names
from qc.wording import Voice
from qc.wording.voice import MOST_LISTED


def within_its_pattern(name: str, voice: Voice) -> str:
    """An element size where its pattern goes without saying, as "Central angle 1-2"."""
    match = OF_A_PATTERN.fullmatch(name)
    if match is None or not voice.term(name):
        return name
    if match["kind"] == "circle_diameter":  # its whole term would take two lines of a narrow column
        return voice("people.circle_diameter")
    return f"{voice.term(name)} {match['holes'] or ''}".rstrip()


def sentence_voice(plan: Plan, voice: Voice) -> Voice:
    """For the terminal and the JSON. English keeps the spec's names, which are what one types."""
    if voice.lang == "en" or isinstance(voice, PlanVoice):
        return voice
    return PlanVoice(plan, voice.lang, voice.face)


class PlanVoice(Voice):
    """A voice that calls the readings of one plan by people's names, also in its messages."""

    def __init__(self, plan: Plan, lang: str, face: str = "command") -> None:
        super().__init__(lang, face)
        self._plan = plan
        self._known: dict[str, str] = {}

    def name(self, name: str) -> str:
        """A reading keeps the spec's name where its term would mean another reading of this plan."""
        if name not in self._known:
            term = peoples_name(name, self, self._plan.standards)
            self._known[name] = name if self._misleads(term, name) else term
        return self._known[name]

    def format_field(self, value: object, format_spec: str) -> str:
        """Fills in `{name:term}` and `{name:name}` with people's names."""
        if format_spec in ("term", "name") and isinstance(value, str):
            return self.name(value)
        if (
            self.lang == "vi"
            and isinstance(value, list | tuple)
            and format_spec not in ("steps", "every_name")
        ):
            # Beside decimal commas, the parts "2, 4" would look like 2,4.
            return some((self.format_field(item, format_spec) for item in value), MOST_LISTED, separator="; ")
        return super().format_field(value, format_spec)

    @cached_property
    def _names(self) -> Names:
        return Names(self._plan)

    def _misleads(self, term: str, name: str) -> bool:
        if term == name:
            return False
        if match := OF_A_PATTERN.fullmatch(name):
            is_a_pattern = any(pattern.name == match["pattern"] for pattern in self._plan.patterns)
            return not is_a_pattern or term in self._plan.characteristics
        meant = self._names.resolve(term)
        return meant is not None and meant.name != name

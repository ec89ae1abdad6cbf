"""Which part each measurement is of, and what the file says of whole parts."""

from pathlib import PurePath
from xml.etree.ElementTree import Element

from qc.readings.machines.qif.account import Account, Owner, Status
from qc.readings.machines.qif.document import text_of
from qc.readings.machines.qif.notes import enter_notes
from qc.readings.table import GO, NO_GO
from qc.wording import Message

_COMPONENT = "ActualComponent"
_FEATURE_LISTS = ("FeatureMeasurementIds/Id", "FeatureActualIds/Id")


def feature_references(account: Account, measurement: Element) -> list[Element]:
    """The references from a measurement to its measured features."""
    return [found for path in _FEATURE_LISTS for found in account.document.find_all(measurement, path)]


class Parts:
    """A part is an ActualComponent; or, where a run names none, the run itself."""

    def __init__(self, account: Account, runs: list[Element]) -> None:
        self._account = account
        self._document = account.document
        self._owners: dict[Element, Owner] = {}
        stem = PurePath(self._document.file).stem
        self._run_names = {run: f"{stem} {number}" for number, run in enumerate(runs, 1)}
        if len(runs) == 1:
            self._run_names[runs[0]] = stem

    def of_run(self, run: Element, measurements: list[Element]) -> tuple[Owner, list[Owner]]:
        """Whom a MeasurementResults as a whole is of, and whom each of its measurements is of."""
        document = self._document
        references = document.find_all(run, "ActualComponentIds/Id")
        references += document.find_all(run, "ActualComponentId")
        listed = [self._component(reference) for reference in references]
        named = [self._named_by(measurement) for measurement in measurements]
        components = list(dict.fromkeys(found for found in (*listed, *named) if found is not None))

        if len(components) < 2:
            owner = self._part(next(iter(components), run), run, self._run_names[run])
            self._enter_status(self._account.status(run, "InspectionStatus"), owner)
            return owner, [owner] * len(measurements)

        for number, component in enumerate(components, 1):
            self._part(component, run, f"{self._run_names[run]}/{number}")
        owners = [self._one_of_several(found, run) for found in named]
        return self._shared(run, [self._owners[component] for component in components]), owners

    def enter_unmeasured(self) -> None:
        """Components that no run refers to. One that is not passed may be a bad part of this lot."""
        for component in self._document.root.iter(_COMPONENT):
            if component in self._owners:
                continue
            owner = Owner(lot=self._document.text(component, ".//LotNumber"))
            name = self._document.text(component, "SerialNumber") or f"#{component.get('id')}"
            status = self._account.status(component)
            if status.may_be_a_fail:
                doubt = Message("qif.no_results_of_part", part=name, status=status.text)
                self._account.doubt(status.element, doubt, owner, name)
            enter_notes(self._account, component, owner)

    def _component(self, reference: Element) -> Element | None:
        component = self._document.target(reference)
        if component is not None and component.tag == _COMPONENT:
            return component
        doubt = Message("qif.no_component", id=reference.get("xId", text_of(reference)))
        self._account.doubt(reference, doubt, Owner(), _COMPONENT)
        return None

    def _named_by(self, measurement: Element) -> Element | None:
        """The component that a measurement names, itself or through its features."""
        reference = self._document.find(measurement, "ActualComponentId")
        if reference is not None:
            return self._component(reference)
        components = set()
        for feature in map(self._document.target, feature_references(self._account, measurement)):
            if (reference := self._document.find(feature, "ActualComponentId")) is not None:
                components.add(self._component(reference))
        return components.pop() if len(components) == 1 else None

    def _part(self, element: Element, run: Element, fallback_name: str) -> Owner:
        """The part of a component, or of a run without one."""
        if element not in self._owners:
            document = self._document
            name = document.text(element, "SerialNumber") or fallback_name
            lot = document.text(element, ".//LotNumber") or document.text(run, ".//LotNumber")
            owner = self._owners[element] = Owner(self._account.table.part(name, lot), lot)
            if element is not run:
                self._enter_status(self._account.status(element), owner)
                enter_notes(self._account, element, owner)
        return self._owners[element]

    def _one_of_several(self, component: Element | None, run: Element) -> Owner:
        if component is not None:
            return self._owners[component]
        owner = self._part(run, run, self._run_names[run])
        self._account.doubt(run, Message("qif.which_part"), owner, "")
        return owner

    def _shared(self, run: Element, owners: list[Owner]) -> Owner:
        """A run's PASS is of all its parts; any other status is of one or more of them."""
        lots = {owner.lot for owner in owners}
        shared = Owner(lot=lots.pop() if len(lots) == 1 else "")
        status = self._account.status(run, "InspectionStatus")
        claims = self._account.table.part_claims
        explained = NO_GO in (claims[owner.part][0] for owner in owners if owner.part in claims)
        if status.claim == GO:
            for owner in owners:
                self._enter_status(status, owner)
        elif status.is_unclear or (status.claim == NO_GO and not explained):
            self._account.verdict(status.element, status.text, shared)
        return shared

    def _enter_status(self, status: Status, owner: Owner) -> None:
        self._account.table.claim(owner.part, status.claim, self._document.place(status.element))
        if status.is_unclear:
            self._account.verdict(status.element, status.text, owner)

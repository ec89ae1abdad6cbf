"""Whether the process behind each characteristic was stable, with few false alarms in a whole lot."""

from dataclasses import dataclass

import numpy as np

from qc.core.numbers import NOISE, decimals_for
from qc.result import Result
from qc.studies.control import FEWEST_PARTS, ControlChart, control_chart
from qc.studies.kept import kept_on_the_result
from qc.studies.runs import Run, runs
from qc.studies.signals import Signal, Signals, normal_tail
from qc.wording import Figure, Message

FALSE_ALARMS = 0.05
"""At most this share of stable lots gets a warning. A lot's characteristics and their tests share it."""

_MOST_TOLD = 3
"""Further characteristics that are not stable are only named."""
_DIGITS_OF_AN_AMOUNT = 2


@dataclass(frozen=True, kw_only=True)
class Process:
    """What the order of its values says of one characteristic."""

    run: Run
    chart: ControlChart | None
    signal: Signal | None
    """Why it is not stable."""
    stable: bool | None
    """None where neither is shown: too few parts, no spread, or a sign that may be chance in this lot."""

    @property
    def kind_of_signal(self) -> str | None:
        """As the JSON names it."""
        return self.signal.kind.value if self.signal else None


@kept_on_the_result
def processes(result: Result) -> dict[str, Process]:
    """Of each size and each pattern's margin, by name."""
    all_runs = runs(result)
    alarm = _alarm_level(all_runs)
    return {run.name: _process(run, alarm) for run in all_runs}


def warnings(result: Result) -> list[Message]:
    """For the characteristics with a limit that are not stable. It is quick enough for a dry run."""
    if len(result.parts) < FEWEST_PARTS:
        return []
    all_runs = runs(result)
    alarm = _alarm_level(all_runs)
    unstable = []
    for run in all_runs:
        if run.is_limited and _can_be_tested(run) and (signal := _first_signal(Signals(run), alarm)):
            unstable.append((run, signal))

    messages = [_warning(run, signal, result.parts) for run, signal in unstable[:_MOST_TOLD]]
    if others := [run.name for run, _ in unstable[_MOST_TOLD:]]:
        messages.append(Message("unstable.others", names=others))
    return messages


def _alarm_level(all_runs: list[Run]) -> float:
    """Each characteristic's share of the lot's false alarms."""
    watched = sum(run.is_limited and len(run.values) >= FEWEST_PARTS for run in all_runs)
    return FALSE_ALARMS / max(watched, 1)


def _can_be_tested(run: Run) -> bool:
    return len(run.values) >= FEWEST_PARTS and float(np.ptp(run.values)) > NOISE


def _first_signal(signals: Signals, level: float) -> Signal | None:
    tests = signals.tests()
    for test in tests:
        signal = test()
        if signal.chance < level / len(tests):
            return signal
    return None


def _process(run: Run, alarm: float) -> Process:
    """To be called stable, it must pass the tests that it would face if it were alone in the lot."""
    if not _can_be_tested(run):
        return Process(run=run, chart=None, signal=None, stable=None)
    chart, signals = control_chart(run), Signals(run)
    if _first_signal(signals, FALSE_ALARMS) is None:
        is_shown = chart is not None and _keeps_to_its_limits(run, chart, signals.resolution)
        return Process(run=run, chart=chart, signal=None, stable=True if is_shown else None)
    signal = _first_signal(signals, alarm)
    return Process(run=run, chart=chart, signal=signal, stable=False if signal else None)


def _keeps_to_its_limits(run: Run, chart: ControlChart, resolution: float) -> bool:
    """No point lies farther out than a normal process would put one of so many. Skewed ones may."""
    if run.starts_at_zero or run.is_margin:
        return True
    distances = np.abs(chart.level.points - chart.level.centre) - resolution / 2
    sigmas = float((distances * np.sqrt(chart.sizes)).max()) / chart.sigma
    return 2 * len(distances) * normal_tail(sigmas) > FALSE_ALARMS


def _warning(run: Run, signal: Signal, parts: list[str]) -> Message:
    how = Message(
        f"unstable.{signal.kind}",
        amount=_signed(signal.amount),
        unit=run.unit,
        first=parts[run.parts[signal.first]],
        last=parts[run.parts[signal.last]],
    )
    if run.is_margin:
        return Message("unstable.of_a_margin", name=run.name, how=how)
    return Message("unstable.of_a_size", name=run.name, how=how)


def _signed(amount: float) -> Figure:
    return Figure(f"{amount:+.{decimals_for(amount, _DIGITS_OF_AN_AMOUNT)}f}")

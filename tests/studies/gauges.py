"""Simulated gauge studies, and the shapes in which people write them down."""

import numpy as np

from tests.helpers import sheet

NAMES = "ABCDEF"


def crossed(seed=1, shape=(10, 3, 3), *, error=0.004, operator=0.003, interaction=0.0, part=0.05):
    """By part, operator and trial."""
    random = np.random.default_rng(seed)
    parts, operators, _ = shape
    readings = 25 + random.normal(0, part, (parts, 1, 1)) + random.normal(0, operator, (1, operators, 1))
    readings = readings + random.normal(0, interaction, (parts, operators, 1))
    return (readings + random.normal(0, error, shape)).round(4)


def long_rows(readings, head=("part", "operator", "trial", "value"), names=NAMES):
    cells = np.ndenumerate(readings)
    return [head, *((part + 1, names[who], trial + 1, float(value)) for (part, who, trial), value in cells)]


def long(readings):
    return sheet(*long_rows(readings))


def column(values):
    return sheet(("trial", "value"), *((at, float(value)) for at, value in enumerate(values, 1)))


def _cells(readings):
    parts, operators, trials = readings.shape
    return range(parts), NAMES[:operators], range(1, trials + 1), readings.tolist()


def without_trials(readings):
    return [(part, who, value) for part, who, _, value in long_rows(readings)]


def in_vietnamese(readings):
    return long_rows(readings, ("Chi tiết", "Người đo", "Lần đo", "Số đo (mm)"), ("An", "Lan", "Công"))


def as_minitab(readings):
    _, *rows = long_rows(readings)
    order = np.random.default_rng(0).permutation(len(rows))
    shuffled = [(run, *rows[at][:2], rows[at][3]) for run, at in enumerate(order, 1)]
    return [("RunOrder", "Parts", "Operators", "Measurement"), *shuffled]


def under_own_name(readings):
    return long_rows(readings, ("Part", "Appraiser", "Trial", "bore"))


def trials_across(readings):
    parts, names, trials, values = _cells(readings)
    rows = [(part + 1, name, *values[part][who]) for who, name in enumerate(names) for part in parts]
    return [("Part", "Operator", *(f"Trial {trial}" for trial in trials)), *rows]


def trials_across_with_sums(readings):
    head, *rows = trials_across(readings)
    sums = [(*row, round(float(np.mean(row[2:])), 5), round(float(np.ptp(row[2:])), 4)) for row in rows]
    return [(*head, "Average", "Range"), *sums]


def operator_written_once(readings):
    head, *rows = trials_across(readings)
    once = [(name if part == 1 else "", part, *values) for part, name, *values in rows]
    return [("Operator", "Part", *head[2:]), *once]


def operators_across(readings):
    parts, names, trials, values = _cells(readings)
    rows = [
        (part + 1, trial, *(own[trial - 1] for own in values[part])) for part in parts for trial in trials
    ]
    return [("Part", "Trial", *names), *rows]


def pairs_across(readings):
    parts, names, trials, _ = _cells(readings)
    head = ("Part", *(f"{name}{trial}" for name in names for trial in trials))
    return [head, *((part + 1, *readings[part].ravel().tolist()) for part in parts)]


def two_rows_of_headings(readings):
    _, names, trials, _ = _cells(readings)
    upper = ["", *(f"Operator {name}" if trial == 1 else "" for name in names for trial in trials)]
    lower = ["Part", *(trial for _ in names for trial in trials)]
    return [("Gauge R&R",), ("Date:", "2026-03-02"), (), upper, lower, *pairs_across(readings)[1:]]


def names_over_trials(readings):
    _, _, trials, _ = _cells(readings)
    upper = ["STT", *(name if trial == 1 else "" for name in ("Hùng", "Mai", "Tuấn") for trial in trials)]
    lower = ["", *(f"Lần {trial}" for _ in range(3) for trial in trials)]
    return [upper, lower, *pairs_across(readings)[1:]]


def trials_over_names(readings):
    parts, _, trials, _ = _cells(readings)
    upper = ["Part", *(text for trial in trials for text in (f"Trial {trial}", "", ""))]
    rows = [(part + 1, *readings[part].T.ravel().tolist()) for part in parts]
    return [upper, ["", *["Lan", "Minh", "Hùng"] * len(trials)], *rows]


def parts_across(readings):
    parts, names, trials, _ = _cells(readings)
    rows = [("Operator", "Trial", *(f"Part {part + 1}" for part in parts))]
    for who, name in enumerate(names):
        rows += [(name, trial, *readings[:, who, trial - 1].tolist()) for trial in trials]
    return rows


def as_the_paper_form(readings):
    parts, names, trials, _ = _cells(readings)
    rows = [("Appraiser", "Trial", *(part + 1 for part in parts), "Average")]
    for who, name in enumerate(names):
        for trial in trials:
            own = readings[:, who, trial - 1]
            rows.append((name if trial == 1 else "", trial, *own.tolist(), round(float(own.mean()), 5)))
        rows.append(("", "Average", *readings[:, who].mean(axis=1).round(5).tolist()))
        rows.append(("", "Range", *np.ptp(readings[:, who], axis=1).round(4).tolist()))
    return [*rows, ("Part average", "", *readings.mean(axis=(1, 2)).round(5).tolist())]


def a_block_each(readings):
    parts, names, trials, values = _cells(readings)
    rows = []
    for who, name in enumerate(names):
        rows += [("Operator:", name), ("Part", *(f"Trial {trial}" for trial in trials))]
        rows += [*((part + 1, *values[part][who]) for part in parts), ()]
    return rows


def with_a_characteristic(readings):
    _, *rows = long_rows(readings)
    head = ("part", "operator", "characteristic", "value", "unit")
    return [head, *((part, name, "bore", value, "mm") for part, name, _, value in rows)]


SHAPES = (
    long_rows,
    without_trials,
    in_vietnamese,
    as_minitab,
    under_own_name,
    trials_across,
    trials_across_with_sums,
    operator_written_once,
    operators_across,
    pairs_across,
    two_rows_of_headings,
    names_over_trials,
    trials_over_names,
    parts_across,
    as_the_paper_form,
    a_block_each,
    with_a_characteristic,
)

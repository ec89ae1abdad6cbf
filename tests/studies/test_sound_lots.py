"""At most one sound lot in twenty gets a finding. QC_SOUND_LOTS sets how many lots of each kind are tried."""

import os

import numpy as np
import pytest
from numpy.random import default_rng

from tests.helpers import SPROCKET, SPROCKET_1785, sheet
from tests.studies.simulated import (
    BOLT_CIRCLE,
    PLATE,
    drilled,
    holes_sheet,
    laid_anywhere,
    pattern_spec,
    sizes_sheet,
)

LOTS = int(os.environ.get("QC_SOUND_LOTS", "40"))
COUNTS = [1, 3, 5, 8, 13, 20, 50, 125]
SIZES = "".join(f'[[dimension]]\nname = "{name}"\nnominal = 10\ntolerance = "±0.1"\n' for name in "abc")


def sizes(draw):
    return lambda random, count: (SIZES, sizes_sheet(**{name: 10 + draw(random, count) for name in "abc"}))


def holes(true, datum, sigma, clamping=0):
    def simulate(random, count):
        parts = drilled(random, true, count, sigma) + drilled(random, np.zeros(1), count, clamping)
        return pattern_spec(true, datum), holes_sheet(laid_anywhere(random, parts, datum))

    return simulate


def runouts(random, count):
    radial, axial = random.rayleigh(0.045, count), abs(random.normal(0, 0.05, count))
    return SPROCKET, sizes_sheet(radial_runout=radial, axial_runout=axial)


def pitches(random, count):
    rows = [(part, "pitch", f"{random.normal(19.05, 0.01):.2f}") for part in range(count) for _ in range(20)]
    return SPROCKET_1785, sheet(("part", "characteristic", "value"), *rows)


KINDS = {
    "Cp 1": sizes(lambda random, count: random.normal(0, 0.1 / 3, count)),
    "Cp 1.33": sizes(lambda random, count: random.normal(0, 0.025, count)),
    "a little off the middle": sizes(lambda random, count: random.normal(0.02, 0.015, count)),
    "uniform": sizes(lambda random, count: random.uniform(-0.09, 0.09, count)),
    "coarse": sizes(lambda random, count: random.normal(0, 0.02, count).round(2) // 0.05 * 0.05 + 0.025),
    "calipers": sizes(lambda random, count: (random.normal(0, 0.012, count) / 0.02).round() * 0.02),
    "runouts": runouts,
    "pitches": pitches,
    "circle": holes(BOLT_CIRCLE, "holes", 0.05),
    "circle on a bore": holes(BOLT_CIRCLE, "centre", 0.06),
    "plate": holes(PLATE, "plane", 0.04),
    "plate, loosely clamped": holes(PLATE, "planes", 0.015, 0.05),
    "two holes": holes(np.array([0, 50 + 0j]), "holes", 0.06),
}


@pytest.mark.parametrize("kind", KINDS)
def test_few_sound_lots_get_a_finding(judge, kind):
    random = default_rng(1)
    found = [judge(*KINDS[kind](random, COUNTS[lot % len(COUNTS)]))["diagnosis"] for lot in range(LOTS)]
    with_a_finding = [findings for findings in found if findings]
    print(kind, len(with_a_finding), "of", LOTS, [one[0]["cause"] for one in with_a_finding])
    assert len(with_a_finding) <= LOTS / 20

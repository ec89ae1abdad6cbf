"""Gauge studies: the crossed study of repeatability and reproducibility, and the type 1 study."""

from qc.studies.gauge.crossed import Crossed
from qc.studies.gauge.design import analyse
from qc.studies.gauge.fitness import Fitness
from qc.studies.gauge.type1 import Type1

__all__ = ["Crossed", "Fitness", "Type1", "analyse"]

"""Sobol' indices of Ishigami's function in OpenTURNS, until every 95% interval is within ±0.005.

ishigami.py own         with OpenTURNS's own asymptotic intervals
ishigami.py replicates  with intervals from the spread of randomised replicates, which a user would have to write

Both take Sobol' points, a symbolic function, and the estimator whose intervals are narrowest here. The size that is needed is found
first, and that search is not timed.
"""
import json
import math
import sys
import time
from typing import Callable

import numpy as np
import openturns as ot

PRECISION = 0.005
GROWTH = 2**0.25
REPLICATES = 16
STUDENT_975 = 2.131  # For 15 degrees of freedom.

MODEL = ot.SymbolicFunction(["a", "b", "c"], ["sin(a) + 7 * sin(b)^2 + 0.1 * c^4 * sin(a)"])
INPUTS = ot.ComposedDistribution([ot.Uniform(-math.pi, math.pi)] * 3)


def analysis(size: int) -> ot.SobolIndicesAlgorithmImplementation:
    points = ot.SobolIndicesExperiment(INPUTS, size).generate()
    return ot.MauntzKucherenkoSensitivityAlgorithm(points, MODEL(points), size)


def with_own_intervals(size: int) -> tuple[float, float]:
    """The first input's first-order index, and the largest half-width."""
    indices = analysis(size)
    indices.setUseAsymptoticDistribution(True)
    intervals = indices.getFirstOrderIndicesInterval(), indices.getTotalOrderIndicesInterval()
    return indices.getFirstOrderIndices()[0], max(max(each.getUpperBound() - each.getLowerBound()) for each in intervals) / 2


def with_replicates(size: int) -> tuple[float, float]:
    runs = [analysis(size) for _ in range(REPLICATES)]
    indices = np.array([[*run.getFirstOrderIndices(), *run.getTotalOrderIndices()] for run in runs])
    return float(indices[:, 0].mean()), float(STUDENT_975 * indices.std(axis=0, ddof=1).max() / math.sqrt(REPLICATES))


def measure(estimate: Callable[[int], tuple[float, float]], size: float, growth: float) -> None:
    ot.ResourceMap.SetAsString("SobolIndicesExperiment-SamplingMethod", "QMC")
    while True:
        start = time.monotonic()
        index, half_width = estimate(round(size))
        seconds = time.monotonic() - start
        if half_width <= PRECISION:
            print(json.dumps({"name": f"OpenTURNS {ot.__version__}", "pf": index, "work": 1, "seconds": seconds}))
            return
        size *= growth


match sys.argv[1:]:
    case ["own"]:
        measure(with_own_intervals, 2**17.5, GROWTH)
    case ["replicates"]:
        measure(with_replicates, 64, 2)
    case _:
        sys.exit(__doc__)

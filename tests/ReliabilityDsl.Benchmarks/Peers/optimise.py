"""The three-constraint problem by SciPy's SLSQP around OpenTURNS's FORM.

optimise.py RUNS    so many optimisations, one after another, each from (5, 5), timed by the processor

In place of a pf it reports that of the first constraint at the optimum, and it refuses to report any other optimum than the known one.
"""
import json
import sys
import time

import numpy as np
import openturns as ot
import scipy
from numpy.typing import NDArray
from scipy.optimize import minimize

Vector = NDArray[np.float64]

MODES = [
    ot.SymbolicFunction(["x1", "x2"], [formula])
    for formula in ("x1^2 * x2 / 20 - 1", "(x1 + x2 - 5)^2 / 30 + (x1 - x2 - 12)^2 / 120 - 1", "80 / (x1^2 + 8 * x2 + 5) - 1")
]
TARGET = 2.0
LEAST = 7.268257


def betas(means: Vector) -> Vector:
    variables = ot.RandomVector(ot.Normal(means, [0.6, 0.6], ot.CorrelationMatrix(2)))
    found = []
    for mode in MODES:
        form = ot.FORM(ot.AbdoRackwitz(), ot.ThresholdEvent(ot.CompositeRandomVector(mode, variables), ot.Less(), 0), means)
        form.run()
        found.append(form.getResult().getGeneralisedReliabilityIndex())
    return np.array(found)


def optimum() -> Vector:
    """SLSQP differences the constraints itself, with a step that is clear of FORM's tolerance."""
    result = minimize(
        np.sum, [5.0, 5.0], jac=np.ones_like, method="SLSQP", bounds=[(2, 10)] * 2,
        constraints={"type": "ineq", "fun": lambda means: betas(means) - TARGET}, options={"eps": 1e-4})
    if not result.success or abs(result.fun / LEAST - 1) > 1e-4:
        sys.exit(f"SLSQP ended at {result.x}: {result.message}")
    return np.asarray(result.x)


def timed(runs: int) -> dict[str, object]:
    means = optimum()
    start = time.process_time()
    for _ in range(runs):
        means = optimum()
    seconds = time.process_time() - start
    name = f"SciPy {scipy.__version__} around OpenTURNS {ot.__version__}"
    return {"name": name, "pf": ot.Normal().computeComplementaryCDF(betas(means)[0]), "work": runs, "seconds": seconds}


if __name__ == "__main__":
    print(json.dumps(timed(int(float(sys.argv[1])))))

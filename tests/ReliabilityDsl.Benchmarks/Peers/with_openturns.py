"""The benchmark's problems in OpenTURNS.

with_openturns.py cable SAMPLES           plain sampling, a process per core
with_openturns.py form SOLVES             FORM on the cable, one solve after another
with_openturns.py subset PROBLEM SAMPLES  subset sampling with so many samples a level, shared likewise
with_openturns.py script                  FORM and a million samples, as a user's whole script
"""
import json
import sys
import time

import openturns as ot

from sharing import Run, on_every_core

NAME = f"OpenTURNS {ot.__version__}"
BLOCK = 10_000


def failure(distribution: ot.Distribution, names: list[str], formula: str) -> ot.ThresholdEvent:
    margin = ot.CompositeRandomVector(ot.SymbolicFunction(names, [formula]), ot.RandomVector(distribution))
    return ot.ThresholdEvent(margin, ot.Less(), 0)


def cable(area: float = 60) -> ot.ThresholdEvent:
    normal = ot.CorrelationMatrix(4)
    normal[2, 3] = 0.2062994929810341
    strength, live = ot.WeibullMin(40.37373562254136, 7.906926804601646), ot.Gumbel(187.12723229608224, 1091.9872301890332)
    joint = ot.ComposedDistribution([strength, ot.Normal(area, area / 10), live, ot.Normal(200, 20)], ot.NormalCopula(normal))
    return failure(joint, ["Y", "A", "Q", "D"], "Y * A - Q - D")


def rare(problem: str) -> ot.ThresholdEvent:
    if problem == "cable":
        return cable(area=120)
    if problem == "linear":
        names = [f"x{i}" for i in range(10)]
        return failure(ot.Normal(10), names, "5 * sqrt(10) - " + " - ".join(names))
    return failure(ot.Normal(2), ["a", "b"], "min(4.5 + 0.1 * (a - b)^2 - abs(a + b) / sqrt(2), 7 - abs(a - b))")


def sampler(seed: int, samples: int, event: ot.ThresholdEvent | None = None) -> Run:
    ot.RandomGenerator.SetSeed(seed)
    algorithm = ot.ProbabilitySimulationAlgorithm(event or cable(), ot.MonteCarloExperiment())
    algorithm.setBlockSize(BLOCK)
    algorithm.setMaximumOuterSampling(samples // BLOCK)
    algorithm.setMaximumCoefficientOfVariation(0)

    def run() -> tuple[float, float]:
        algorithm.run()
        return algorithm.getResult().getProbabilityEstimate(), samples // BLOCK * BLOCK

    return run


def form(event: ot.ThresholdEvent) -> float:
    algorithm = ot.FORM(ot.AbdoRackwitz(), event, event.getAntecedent().getDistribution().getMean())
    algorithm.run()
    return float(algorithm.getResult().getEventProbability())


def repeated_form(solves: int) -> dict[str, float]:
    event = cable()
    form(event)
    start = time.monotonic()
    for _ in range(solves):
        pf = form(event)
    return {"pf": pf, "work": solves, "seconds": time.monotonic() - start}


def subset(seed: int, samples: int) -> Run:
    """Its work is 1/cov², which grows in step with the samples and adds up over independent runs."""
    ot.RandomGenerator.SetSeed(seed)
    algorithm = ot.SubsetSampling(rare(sys.argv[2]))
    algorithm.setBlockSize(BLOCK)
    algorithm.setMaximumOuterSampling(samples // BLOCK)

    def run() -> tuple[float, float]:
        algorithm.run()
        result = algorithm.getResult()
        return result.getProbabilityEstimate(), result.getCoefficientOfVariation() ** -2

    return run


match sys.argv[1:]:
    case ["cable", samples]:
        on_every_core(sampler, float(samples), name=NAME)
    case ["form", solves]:
        print(json.dumps({"name": NAME, **repeated_form(int(float(solves)))}))
    case ["subset", _, samples]:
        on_every_core(subset, float(samples), name=NAME)
    case ["script"]:
        subject = cable()
        print(form(subject), sampler(1, 1_000_000, subject)()[0])
    case _:
        sys.exit(__doc__)

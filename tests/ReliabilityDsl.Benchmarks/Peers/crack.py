"""The crack's life by fixed Gauss-Legendre quadrature in NumPy: crack.py SAMPLES.

The rule is the shortest whose error is below 1e-9 for a crack that starts three standard deviations short.
It uses NumPy's fastest generator, blocks that stay in the cache, and products in place of a power.
"""
import os
import sys
from typing import Callable

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
from numpy.typing import NDArray

from sharing import on_every_core

Array = NDArray[np.float64]
FINAL, CYCLES = 25.0, 2e6
BLOCK = 200  # With more, each temporary passes 128 kB and is mapped afresh, which nearly halves the speed.


def lognormal(mean: float, cov: float, u: Array) -> Array:
    sigma = np.sqrt(np.log1p(cov**2))
    return mean * np.exp(sigma * u - sigma**2 / 2)


def life(start: Array, c: Array, stress: Array, nodes: Array, weights: Array) -> Array:
    half = (FINAL - start) / 2
    a = start + half * (1 + nodes[:, None])
    k = 1.12 * stress * np.sqrt(np.pi * a)
    return half * (weights @ (1 / (c * k * k * k)))


def shortest_rule() -> tuple[Array, Array]:
    start, one = lognormal(0.5, 0.4, np.array([-3.0])), np.ones(1)
    exact = 2 * (start**-0.5 - FINAL**-0.5) / (1.12 * np.sqrt(np.pi)) ** 3
    rules = (np.polynomial.legendre.leggauss(points) for points in range(8, 200))
    return next(rule for rule in rules if abs(life(start, one, one, *rule) / exact - 1) < 1e-9)


NODES, WEIGHTS = shortest_rule()


def failures(random: np.random.Generator) -> int:
    u = random.standard_normal((3, BLOCK))
    cycles = life(lognormal(0.5, 0.4, u[0]), lognormal(2e-13, 0.5, u[1]), lognormal(60, 0.15, u[2]), NODES, WEIGHTS)
    return np.count_nonzero(cycles < CYCLES)


def prepare(seed: int, samples: int) -> Callable[[], tuple[float, int]]:
    random, blocks = np.random.Generator(np.random.SFC64(seed)), samples // BLOCK
    return lambda: (sum(failures(random) for _ in range(blocks)) / (blocks * BLOCK), blocks * BLOCK)


on_every_core(prepare, float(sys.argv[1]), name=f"NumPy {np.__version__}, {len(NODES)} Gauss points")

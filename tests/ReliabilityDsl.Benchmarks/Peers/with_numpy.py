"""The benchmark's problems in NumPy: with_numpy.py cable|lognormals|functions SAMPLES.

It uses NumPy's fastest generator, and blocks that stay in the cache.
"""
import os
import sys

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtr

from sharing import Run, on_every_core

Failed = NDArray[np.bool_]

SHAPE, SCALE = 7.906926804601646, 40.37373562254136
LOCATION, SPREAD, RHO = 1091.9872301890332, 187.12723229608224, 0.2062994929810341
FACTOR = 0.2 * np.linalg.cholesky(1 / (1 + abs(np.arange(100) - np.arange(100)[:, None]) / 10))


def cable(random: np.random.Generator, size: int) -> Failed:
    area, live, dead = random.standard_normal((3, size))
    strength = SCALE * random.standard_exponential(size) ** (1 / SHAPE)
    load = LOCATION + 200 - SPREAD * np.log(-np.log(ndtr(live))) + 20 * RHO * live + 20 * (1 - RHO**2) ** 0.5 * dead
    return strength * (60 + 6 * area) < load


def lognormals(random: np.random.Generator, size: int) -> Failed:
    x = FACTOR @ random.standard_normal((100, size))
    return np.exp(x, out=x).sum(axis=0) > 125


def functions(random: np.random.Generator, size: int) -> Failed:
    a = 2 + 0.25 * random.standard_normal((6, size))
    b = a[::-1]
    return (np.exp(-0.25 * a * b) * np.sin(3 * a + b) + a ** (0.5 * b)).sum(axis=0) > 15


def prepare(seed: int, samples: int) -> Run:
    fails, size = {"cable": (cable, 4096), "lognormals": (lognormals, 160), "functions": (functions, 2048)}[sys.argv[1]]
    random, blocks = np.random.Generator(np.random.SFC64(seed)), samples // size
    return lambda: (sum(np.count_nonzero(fails(random, size)) for _ in range(blocks)) / (blocks * size), blocks * size)


with open("/proc/self/maps") as libraries:
    blas = "OpenBLAS" if "openblas" in libraries.read() else "no OpenBLAS, which slows its matrix product"
on_every_core(prepare, float(sys.argv[2]), name=f"NumPy {np.__version__}, {blas}")

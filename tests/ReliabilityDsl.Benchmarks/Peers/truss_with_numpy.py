"""The 23-bar truss by NumPy's batched solve: truss_with_numpy.py SAMPLES.

The stiffness matrices of a block are assembled by one matrix product, and the block stays in the cache.
"""
import os
import sys
from typing import Callable

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
from numpy.typing import NDArray

from sharing import on_every_core

Array = NDArray[np.float64]

BLOCK = 256
NODES = np.array([(2.0 * i, 2.0 * (i % 2)) for i in range(13)])
FREE = [movement for movement in range(26) if movement not in (0, 1, 25)]
LOADED = [FREE.index(2 * node + 1) for node in range(1, 13, 2)]
MIDSPAN = FREE.index(2 * 6 + 1)

# E and A of the chords, then of the diagonals: lognormal, with a c.o.v. of 10%.
SIGMA = np.sqrt(np.log(1.01))
MEDIANS = np.array([210e9, 20e-4, 210e9, 10e-4]) / np.sqrt(1.01)
SPREAD = 7.5e3 * np.sqrt(6) / np.pi
LOCATION = 50e3 - np.euler_gamma * SPREAD


def unit_stiffness(step: int) -> Array:
    """The stiffness, flattened, of the bars from each node i to i + step, for EA = 1."""
    whole = np.zeros((26, 26))
    for i in range(13 - step):
        along = NODES[i + step] - NODES[i]
        stretch = np.concatenate([-along, along])
        ends = [2 * i, 2 * i + 1, 2 * (i + step), 2 * (i + step) + 1]
        whole[np.ix_(ends, ends)] += np.outer(stretch, stretch) / np.linalg.norm(along) ** 3
    return whole[np.ix_(FREE, FREE)].ravel()


GROUPS = np.stack([unit_stiffness(2), unit_stiffness(1)])


def failures(random: np.random.Generator) -> int:
    properties = MEDIANS * np.exp(SIGMA * random.standard_normal((BLOCK, 4)))
    stiffness = ((properties[:, 0::2] * properties[:, 1::2]) @ GROUPS).reshape(BLOCK, 23, 23)
    loads = np.zeros((BLOCK, 23, 1))
    loads[:, LOADED, 0] = -random.gumbel(LOCATION, SPREAD, (BLOCK, 6))
    return int(np.count_nonzero(np.linalg.solve(stiffness, loads)[:, MIDSPAN, 0] < -0.11))


def prepare(seed: int, samples: int) -> Callable[[], tuple[float, int]]:
    random = np.random.Generator(np.random.SFC64(seed))
    blocks = samples // BLOCK
    return lambda: (sum(failures(random) for _ in range(blocks)) / (blocks * BLOCK), blocks * BLOCK)


on_every_core(prepare, float(sys.argv[1]), name=f"NumPy {np.__version__}, batched `solve`")

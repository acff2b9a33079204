"""Spreads a peer's work over the cores, which neither NumPy nor OpenTURNS does for these problems by itself."""
import json
import os
import time
from typing import Any, Callable

# A piece of work gives its estimate of pf, and how much work it was.
Run = Callable[[], tuple[float, float]]
Prepare = Callable[[int, int], Run]


def _timed(prepare: Prepare, seed: int, share: int, gate: Any, results: Any) -> None:
    run = prepare(seed, share)
    gate.wait()
    start = time.monotonic()
    pf, work = run()
    results.put((pf, work, start, time.monotonic()))


def on_every_core(prepare: Prepare, work: float, **notes: str) -> None:
    """Prints the pooled result of prepare(seed, share)() from a process per core. Imports and preparation are not timed."""
    import multiprocessing  # Here, so that a script which is timed as a whole does not pay for it.

    cores = len(os.sched_getaffinity(0))
    gate = multiprocessing.Barrier(cores)
    results: "multiprocessing.Queue[tuple[float, ...]]" = multiprocessing.Queue()
    for seed in range(cores):
        multiprocessing.Process(target=_timed, args=(prepare, seed + 1, int(work / cores), gate, results), daemon=True).start()
    pfs, works, starts, ends = zip(*(results.get(timeout=300) for _ in range(cores)))
    print(json.dumps({"pf": sum(pfs) / cores, "work": sum(works), "seconds": max(ends) - min(starts), **notes}))

"""Spreads a peer's work over the cores, which neither NumPy nor OpenTURNS does for these problems by itself."""
import json
import os
import time


def _timed(prepare, seed, share, gate, results):
    run = prepare(seed, share)
    gate.wait()
    start = time.monotonic()
    pf, work = run()
    results.put((pf, work, start, time.monotonic()))


def on_every_core(prepare, work, **notes):
    """Prints the pooled result of prepare(seed, share)() from a process per core. Imports and preparation are not timed."""
    import multiprocessing  # Here, so that a script which is timed as a whole does not pay for it.

    cores = len(os.sched_getaffinity(0))
    gate, results = multiprocessing.Barrier(cores), multiprocessing.Queue()
    for seed in range(cores):
        multiprocessing.Process(target=_timed, args=(prepare, seed + 1, int(work / cores), gate, results), daemon=True).start()
    pfs, works, starts, ends = zip(*(results.get(timeout=300) for _ in range(cores)))
    print(json.dumps({"pf": sum(pfs) / cores, "work": sum(works), "seconds": max(ends) - min(starts), **notes}))

"""Runs the sweeps that searches request (see `dp/windows.py`) on the compiled kernels."""

from threading import Event

from nwsw.dp.windows import Sweep
from nwsw.engine.encoding import encode
from nwsw.engine.kernels import COMPILED, REFERENCE
from nwsw.engine.linear import Engine
from nwsw.errors import KernelMemoryError
from nwsw.model.prepared import Pairs

if COMPILED:
    from nwsw._kernel import native

_MIN_CELLS_FOR_THREADS = 1_000_000  # in an average sweep; a smaller one is mostly Python's work
_MAX_THREADS = 64


def when_to_sweep(engine: Engine, pairs: Pairs) -> str:
    """Return the engine's choice of `shortcuts`, or "never" if only the Python core can align."""
    in_python = engine.kernel == REFERENCE or engine.is_in_python(alignments=0)
    return "never" if in_python or not encode(pairs, engine.scoring) else engine.shortcuts


def run_sweeps(engine: Engine, pairs: Pairs, requests: list[tuple[int, Sweep]]) -> list[list[int]]:
    """Return the end scores of each sweep, which comes with the index of its pair."""
    if not requests:
        return []
    encoded = encode(pairs, engine.scoring)
    assert encoded, "`when_to_sweep` forbids this"
    scheme, queries, targets = encoded
    if engine.routes is not None:
        engine.routes["sweeps"] += len(requests)
    cells = sum(
        len(range(*sweep.query_region)) * (sweep.stop - sweep.start) for _, sweep in requests
    )
    is_small = cells < _MIN_CELLS_FOR_THREADS * len(requests)
    threads = 1 if is_small else min(engine.threads, _MAX_THREADS)
    workers = min(threads, len(requests))
    is_cancelled = Event()

    def run(request: tuple[int, Sweep]) -> list[int]:
        pair, sweep = request
        query_start = pairs.queries.bounds[pairs.query_index[pair]]
        target_start = pairs.targets.bounds[pairs.target_index[pair]]
        query = queries[query_start + sweep.query_region[0] : query_start + sweep.query_region[1]]
        target = targets[target_start + sweep.start : target_start + sweep.stop]
        forbidden = list(sweep.forbidden)
        if sweep.is_backward:
            query, target = query[::-1], target[::-1]
            forbidden = [(len(query) + 1 - i, len(target) + 1 - j) for i, j in forbidden]
        try:
            matrix = native.ScoreSweep(
                scheme,
                query=query,
                target=target,
                start_scores=sweep.start_scores,
                continues_gap=sweep.continues_gap,
                forbidden=forbidden,
                build=engine.kernel,
                threads=threads // workers,
            )
            while not is_cancelled.is_set() and matrix.advance():
                pass  # Python sees Ctrl-C between the calls.
        except MemoryError:
            raise KernelMemoryError from None
        return matrix.end_scores(sweep.end_count)

    if workers == 1:
        return list(map(run, requests))
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(workers) as pool:
        try:
            return list(pool.map(run, requests))
        finally:
            is_cancelled.set()

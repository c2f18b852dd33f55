"""Work shared among processes."""

import os
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from joblib import Parallel, delayed

_WORTH_WORKERS = 4  # starting them takes about as long as a few sections do


def in_order(
    work: Callable[..., Any], arguments: Iterable[tuple[Any, ...]], count: int, jobs: int
) -> Iterator[Any]:
    # joblib fails on a temporary folder whose name is not ASCII, as a Japanese user's is.
    # With `max_nbytes=None` it only notes the name, and writes nothing there.
    unused = os.environ.get("SYSTEMROOT", "/")
    parallel = Parallel(
        jobs if count >= _WORTH_WORKERS else 1, return_as="generator", max_nbytes=None, temp_folder=unused
    )
    return parallel(delayed(work)(*given) for given in arguments)

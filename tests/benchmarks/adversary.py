"""The adversary against 1,000 seeded walls. `python -m tests.benchmarks.adversary FIRST LAST` tries other seeds."""

import sys
import time
from collections import Counter

from tests.adversary.campaign import TOLERANCE, designed_wall, findings
from xlcalc.methods.design.search import NoLayoutError

SLOW = 10  # seconds


def figures(seeds=range(1000)):
    sorts, to_limit, to_reported = Counter(), [], []
    for count, seed in enumerate(seeds, start=1):
        start = time.process_time()
        try:
            content = designed_wall(seed)
        except NoLayoutError:
            sorts["no layout passes"] += 1
        else:
            if (seconds := time.process_time() - start) > SLOW:
                yield f"seed {seed}", f"took {seconds:.0f} s to design"
            sorts[f"{content['kind']}, {'surveyed' if 'in_stratum_x' in content['inputs'] else 'level'}"] += 1
            found = list(findings(content))
            to_limit.append(min((x.Fs / x.limit, seed, x.sort) for x in found))
            to_reported.append(min((x.Fs / x.reported, seed, x.sort) for x in found))
            if min(to_limit[-1][0], to_reported[-1][0]) < 1 - TOLERANCE / 2:
                yield (
                    f"seed {seed}",
                    f"{to_limit[-1][0]:.3f} of the limit, {to_reported[-1][0]:.3f} of xlcalc's Fs",
                )
        if count % 100 == 0 or seed == seeds[-1]:
            yield f"{count} walls", dict(sorted(sorts.items()))
            for name, shares in (("the limit", to_limit), ("xlcalc's Fs", to_reported)):
                below = sum(share < 1 - TOLERANCE for share, *_ in shares)
                least = "{:.4f} (seed {}, {})".format(*min(shares)) if shares else "none"
                yield f"  against {name}", f"{below} over {TOLERANCE:.0%} below; the least is {least}"


if __name__ == "__main__":
    for what, figure in figures(range(*map(int, sys.argv[1:] or [1000]))):
        print(f"{what}: {figure}", flush=True)

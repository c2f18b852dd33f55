import subprocess
import sys
import time

# A small launcher, because a child's peak memory starts from that of the process that forked it.
_LAUNCHER = (
    "import os, subprocess, sys, time; start = time.perf_counter();"
    "child = subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL);"
    "_, status, usage = os.wait4(child.pid, 0); print(time.perf_counter() - start, usage.ru_maxrss / 1024); sys.exit(status != 0)"
)


def forget():
    """Empty every cache of results."""
    for name, module in list(sys.modules.items()):
        for member in vars(module).values() if name.startswith("xlcalc") else ():
            getattr(member, "cache_clear", lambda: None)()


def seconds(work, repeats=5, before=forget):
    """The best, since a shared machine only ever adds time."""
    times = []
    for _ in range(repeats):
        before()
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def process(*arguments, repeats=1):
    """A whole Python process: its best seconds, and the peak MB of it or of any one child."""
    command = [sys.executable, "-c", _LAUNCHER, sys.executable, *map(str, arguments)]
    runs = [subprocess.run(command, capture_output=True, check=True).stdout.split() for _ in range(repeats)]
    return min(float(run[0]) for run in runs), max(float(run[1]) for run in runs)

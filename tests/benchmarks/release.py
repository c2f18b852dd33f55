"""The first release, unpacked from git, to measure beside. It needs the `bench` extra."""

import io
import os
import resource
import subprocess
import sys
import tarfile
from pathlib import Path
from statistics import mean

RELEASE = "b719388"
HERE = Path(__file__).resolve().parents[2]


def unpacked(folder):
    archive = subprocess.run(["git", "archive", RELEASE], cwd=HERE, capture_output=True, check=True).stdout
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(Path(folder, RELEASE))
    return Path(folder, RELEASE)


def run_in(root, *arguments):
    """Python with that tree's xlcalc: what it printed, and the CPU seconds of the whole process."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run(
        [sys.executable, *map(str, arguments)],
        cwd=root,
        env=os.environ | {"PYTHONPATH": str(root)},
        capture_output=True,
        text=True,
    )
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def compared(before, now):
    """Seconds of each round: their means, the ratio of those, and each round's ratio."""
    rounds = ", ".join(f"{b / a:.2f}" for a, b in zip(before, now, strict=True))
    return (
        f"{mean(now):.2f} s; {RELEASE} {mean(before):.2f} s; {mean(now) / mean(before):.2f} times ({rounds})"
    )

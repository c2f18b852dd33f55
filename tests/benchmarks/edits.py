"""An input changed in real LibreOffice, and every formula that follows from it computed. Needs Linux and python3-uno."""

import json
import os
import signal
import statistics
import subprocess
import tempfile
from contextlib import suppress
from pathlib import Path

from tests.benchmarks.release import HERE, compared, run_in, unpacked
from tests.benchmarks.sites import with_strata
from tests.helpers import case

EDITS = [("in_phi", 0.3), ("in_kh", 0.002), ("in_gamma", -0.1)] * 3
ROUNDS = 3


def edit_seconds(root, content, folder):
    """The mean CPU time of an edit: in LibreOffice, and in the Python that serves it."""
    profile, workbook = Path(folder, f"profile of {root.name}"), Path(folder, "wall.xlsx")
    Path(folder, "wall.json").write_text(json.dumps(content))
    run_in(root, "-m", "xlcalc", "addin", "install", "--profile", profile)
    run_in(root, "-m", "xlcalc", "build", Path(folder, "wall.json"), "-o", workbook, "-f")
    pipe, plain = Path(folder).name, {"PATH": "/usr/bin:/bin", "HOME": folder, "LANG": "C.UTF-8"}
    options = [f"-env:UserInstallation={profile.as_uri()}", "--headless", f"--accept=pipe,name={pipe};urp;"]
    with subprocess.Popen(
        ["soffice", "--norestore", *options], env=plain, stderr=subprocess.DEVNULL, start_new_session=True
    ) as office:
        typist = ["python3", "-P", Path(__file__).with_name("typist.py"), pipe, str(office.pid), workbook]
        try:
            lines = subprocess.check_output([*typist, json.dumps(EDITS)], env=plain, timeout=900)
            office.wait(60)
        finally:
            with suppress(ProcessLookupError):
                os.killpg(office.pid, signal.SIGKILL)
    in_office, in_python, verdicts = zip(*map(json.loads, lines.splitlines()), strict=True)
    assert set(verdicts) <= {"OK", "NG"}, verdicts
    return statistics.mean(in_office), statistics.mean(in_python)


def figures():
    with tempfile.TemporaryDirectory() as folder:
        release = unpacked(folder)
        for name in ("geotextile_full", "terre_armee_full"):
            level = case(name)
            rounds = [edit_seconds(root, level, folder) for root in (release, HERE) * ROUNDS]
            before, now = rounds[::2], rounds[1::2]
            yield f"{name}, CPU an edit", compared(list(map(sum, before)), list(map(sum, now)))
            yield "  of which in Python", compared([x[1] for x in before], [x[1] for x in now])
            surveyed = edit_seconds(HERE, with_strata(level), folder)
            yield (
                "  with 8 strata of 30 points",
                f"{said(surveyed)}, {sum(surveyed) / statistics.mean(map(sum, now)):.2f} times the level site",
            )


def said(seconds):
    return f"{sum(seconds):.2f} s ({seconds[1]:.2f} s in Python)"

"""An input changed in real LibreOffice, and every formula that follows from it computed. Needs Linux and python3-uno."""

import json
import os
import signal
import statistics
import subprocess
import tempfile
from contextlib import suppress
from pathlib import Path

from tests.benchmarks.release import HERE, RELEASE, run_in, unpacked
from tests.benchmarks.sites import with_strata
from tests.helpers import case

EDITS = [("in_phi", 0.3), ("in_kh", 0.002), ("in_gamma", -0.1)] * 3


def edit_seconds(root, content, folder):
    """The median CPU time of an edit, in LibreOffice and in the Python that serves it."""
    profile, workbook = Path(folder, f"profile of {root.name}"), Path(folder, "wall.xlsx")
    Path(folder, "wall.json").write_text(json.dumps(content))
    run_in(root, "-m", "xlcalc", "addin", "install", "--profile", profile)
    run_in(root, "-m", "xlcalc", "build", Path(folder, "wall.json"), "-o", workbook, "-f")
    pipe, plain = Path(folder).name, {"PATH": "/usr/bin:/bin", "HOME": folder, "LANG": "C.UTF-8"}
    options = [f"-env:UserInstallation={profile.as_uri()}", "--headless", f"--accept=pipe,name={pipe};urp;"]
    with subprocess.Popen(["soffice", "--norestore", *options], env=plain, start_new_session=True) as office:
        typist = ["python3", "-P", Path(__file__).with_name("typist.py"), pipe, str(office.pid), workbook]
        try:
            said = subprocess.check_output([*typist, json.dumps(EDITS)], env=plain, timeout=900)
            office.wait(60)
        finally:
            with suppress(ProcessLookupError):
                os.killpg(office.pid, signal.SIGKILL)
    _, times, verdicts = zip(*map(json.loads, said.splitlines()), strict=True)
    assert set(verdicts) <= {"OK", "NG"}, verdicts
    return statistics.median(times)


def figures():
    with tempfile.TemporaryDirectory() as folder:
        release = unpacked(folder)
        for name in ("geotextile_full", "terre_armee_full"):
            level = case(name)
            before, now = (edit_seconds(root, level, folder) for root in (release, HERE))
            yield f"{name}, CPU an edit", f"{now:.2f} s; {RELEASE} {before:.2f} s; {now / before:.2f} times"
            surveyed = edit_seconds(HERE, with_strata(level), folder)
            yield (
                "  with 8 strata of 30 points",
                f"{surveyed:.2f} s, {surveyed / now:.2f} times the level site",
            )

"""python -m tests.benchmarks [NAME ...], each a module here. Needs the `bench` extra, and Linux for peak memory."""

import sys
from importlib import import_module

for name in sys.argv[1:] or ("walls", "checks", "design", "edits", "slip", "fem", "batch", "com"):
    print(f"\n{name}")
    for what, figure in import_module(f"tests.benchmarks.{name}").figures():
        print(f"  {what}: {figure}", flush=True)

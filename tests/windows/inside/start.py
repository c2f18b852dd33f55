"""python.exe start.py MODULE ARGUMENT: the bundle's Python, with `tests` alone added from the checkout."""

import json
import sys
from importlib import import_module
from pathlib import Path

sys.modules["pandas"] = None  # xlwings would spend seconds on importing it
sys.path.append(str(Path(__file__).parents[3]))
answer = import_module(f"tests.windows.inside.{sys.argv[1]}").main(sys.argv[2])
if answer is not None:
    print(json.dumps(answer))

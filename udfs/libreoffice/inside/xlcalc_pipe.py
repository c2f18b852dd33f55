"""One long-lived process of xlcalc's Python, started again if it dies. Needs only the standard library."""

from __future__ import annotations

import json
import os
import subprocess
from contextlib import suppress
from typing import Any

_SET_BY_LIBREOFFICE = ("PYTHONHOME", "PYTHONPATH", "LD_LIBRARY_PATH")


class Pipe:
    def __init__(self, command: list[str]) -> None:
        self._command = command
        self.process: subprocess.Popen[bytes] | None = None

    def ask(self, name: str, arguments: list[Any]) -> dict[str, Any]:
        """{"value": ...}, or {"cause": ...} in Japanese."""
        request = json.dumps([name, arguments]).encode() + b"\n"
        for _ in range(2):
            try:
                process = self.process = self.process or self._started()
                assert process.stdin and process.stdout
                process.stdin.write(request)
                process.stdin.flush()
                return json.loads(process.stdout.readline())
            except (OSError, ValueError):
                self.close()
        return {
            "cause": f"Python（{self._command[0]}）が応答しません。xlcalc addin doctor を実行してください"
        }

    def close(self) -> None:
        process, self.process = self.process, None
        if process:
            process.kill()
            with suppress(OSError, ValueError):
                process.communicate()

    def _started(self) -> subprocess.Popen[bytes]:
        """It ends by itself when LibreOffice does, because its input then closes."""
        environment = {key: value for key, value in os.environ.items() if key not in _SET_BY_LIBREOFFICE}
        return subprocess.Popen(
            self._command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
            env=environment, creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )  # fmt: skip

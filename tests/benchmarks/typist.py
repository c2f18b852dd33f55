"""Run by LibreOffice's Python: PIPE SESSION WORKBOOK EDITS. Prints the CPU seconds of each edit, and ends LibreOffice."""

import json
import os
import sys
import time
from contextlib import suppress
from pathlib import Path

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException


def cpu_seconds(session):
    """Of LibreOffice, and of the Python that serves its functions."""
    seconds = [0.0, 0.0]
    for path in Path("/proc").glob("[0-9]*/stat"):
        with suppress(OSError):
            name, _, rest = path.read_text().rpartition(")")
            fields = rest.split()
            if fields[3] == session:
                seconds["python" in name] += (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")
    return seconds


def desktop_on(pipe):
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", local)
    for _ in range(600):
        with suppress(NoConnectException):
            context = resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
            return context.ServiceManager.createInstanceWithContext("com.sun.star.frame.Desktop", context)
        time.sleep(0.2)
    raise SystemExit("LibreOffice did not start")


def main(pipe, session, workbook, edits):
    desktop = desktop_on(pipe)
    try:
        hidden = PropertyValue(Name="Hidden", Value=True)
        book = desktop.loadComponentFromURL(Path(workbook).as_uri(), "_blank", 0, (hidden,))
        book.calculateAll()

        def cell(name):
            return book.NamedRanges.getByName(name).ReferredCells.getCellByPosition(0, 0)

        for name, step in json.loads(edits):
            start = cpu_seconds(session)
            cell(name).setValue(cell(name).getValue() + step)
            book.calculate()
            verdict = cell("out_verdict").getString()
            office, python = cpu_seconds(session)
            print(json.dumps([office - start[0], python - start[1], verdict]))
        book.close(True)
    finally:
        desktop.terminate()


if __name__ == "__main__":
    main(*sys.argv[1:])

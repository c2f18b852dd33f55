"""What has to be tried from inside Windows. Each trial returns its findings, which the tests judge."""

import json
import subprocess
import sys
from pathlib import Path

import win32api
import win32con
import win32file
import win32process

import xlcalc
from tests.udfs.standin import ERROR_CODES
from tests.windows.inside import excel, vba
from udfs.excel.host import SAID
from xlcalc.xlsx.cells import CellError
from xlcalc.xlsx.excel import xlwings
from xlcalc.xlsx.office import libreoffice


def answer_to(name, cells):
    try:
        return vba.call(name, *cells)
    except xlcalc.XlcalcError as error:
        return {"cause": error.japanese}


def functions():
    calls = json.loads(Path("calls.json").read_text())
    return {name: answer_to(name, cells) for name, cells in calls.items()}


def bad_cells():
    ground = [[1, -30, 0], [1, 0, 0], [1, 15, CellError("#DIV/0!")]], [[19, 30, 5]]
    return [
        answer_to("GEO_TREQ", (8, 0.3, 19, 30, CellError("#N/A"))),
        answer_to("GEO_SLIP_MIN", (*ground, -5)),
        answer_to("GEO_TREQ", (8, 0.3, 19, True)),
        answer_to("GEO_TREQ", ("８ｍ", 0.3, 19, 30, None, "")),
    ]


def pythons():
    """The ids of the other running python.exe."""
    found = set()
    for pid in set(win32process.EnumProcesses()) - {win32api.GetCurrentProcessId()}:
        try:
            handle = win32api.OpenProcess(
                win32con.PROCESS_QUERY_INFORMATION | win32con.PROCESS_VM_READ, False, pid
            )
            if win32process.GetModuleFileNameEx(handle, None).lower().endswith("python.exe"):
                found.add(pid)
        except win32api.error:
            continue
    return found


def one_python():
    """Three workbooks in a folder that offers programs and modules of its own."""
    planted = ("xlwings.py", "numpy.py", "udfs.py", "sitecustomize.py")
    for name in planted:
        Path(name).write_text(f"open({str(Path('chosen').absolute())!r}, 'w')")
    for name in ("xlwings.conf", "xlcalc.conf"):
        Path(name).write_text('"INTERPRETER_WIN","soffice.bat"')
    Path("soffice.bat").write_text("echo>chosen")
    Path(SAID).touch()
    app, before = excel.Application(), pythons()
    for name in ("a.xlsm", "擁壁 H=8.0m.xlsm", "A&B's.xlsx"):
        book = app.Workbooks.Open(xlcalc.new("mattress", Path(name).absolute()))
        excel.press("check", book, str(Path.cwd()))
    vba.invoke("KeepCause", "[a.xlsm]入力!$A$1", "理由")
    started, cause = pythons() - before, vba.invoke("Cause", "[a.xlsm]入力!$A$1")
    return {
        "started": len(started),
        "said": [json.loads(line) for line in Path(SAID).read_text().splitlines()],
        "cause": cause,
        "office": str(libreoffice()),
    }


def locked_file():
    """Held as Excel holds a workbook: others may read it, and no more."""
    path = xlcalc.new("mattress", Path("開いている.xlsx"))
    before = path.read_bytes()
    handle = win32file.CreateFile(
        str(path), win32con.GENERIC_READ | win32con.GENERIC_WRITE, win32con.FILE_SHARE_READ, None, win32con.OPEN_EXISTING, 0, None
    )  # fmt: skip
    done = subprocess.run(
        [sys.executable, "-I", "-m", "xlcalc", "recalc", path], capture_output=True, text=True
    )
    handle.Close()
    return [done.returncode, done.stderr, path.read_bytes() == before, [p.name for p in Path().iterdir()]]


def programs_started():
    """Every program that is started while we use an Excel of our own, or as Python ends."""
    code = (
        "import sys; sys.addaudithook(lambda event, given: event == 'subprocess.Popen' and print(given[1], flush=True))\n"
        "import xlcalc, udfs.functions\n"
        "xlcalc.export(xlcalc.new('mattress', 'a.xlsm'), 'a.pdf')"
    )
    done = subprocess.run([sys.executable, "-I", "-c", code], capture_output=True, text=True)
    return [done.returncode, done.stdout.splitlines(), done.stderr]


def install_while_in_use():
    vba.call("GEO_VERSION")
    source = Path("source.txt").read_text(encoding="utf-8")
    command = [Path(source, "python/python.exe"), "-I", "-B", "-m", "udfs.bundle.setup", "install"]
    done = subprocess.run(command, capture_output=True, text=True)
    return [done.returncode, done.stdout, vba.call("GEO_TREQ", 8, 0.3, 19, 30)]


def stored_button():
    """The command line with which a format-1 .xlsm starts Python for a button."""
    from udfs import macros
    from udfs.excel.host import ExcelHost

    app, said = excel.Application(), []
    book = app.Workbooks.Open(Path("擁壁 H=8.0m.xlsx").absolute())
    xlwings()._xlwindows.get_xl_app_from_hwnd = lambda hwnd: app
    ExcelHost._box = lambda self, text, style: said.append(text)
    sys.argv = ["-c", f"--wb={book.Name}", "--from_xl=1", "--app=EXCEL.EXE", "--hwnd=1"]
    macros.check()
    return said


class Counted:
    """A Range as format 1's wrappers pass it, which counts each time that Python goes back to Excel."""

    trips = 0

    def __init__(self, **members):
        self._members = members

    def __getattr__(self, name):
        Counted.trips += 1
        return self._members[name]


def as_range(rows):
    rows = tuple(tuple(ERROR_CODES.get(cell, cell) for cell in row) for row in rows)
    return Counted(
        Value=rows if len(rows) * len(rows[0]) > 1 else rows[0][0], Row=1, Column=1, Address="$A$1",
        Rows=Counted(Count=len(rows)), Columns=Counted(Count=len(rows[0])),
        Worksheet=Counted(Name="入力", Parent=Counted(Name="a.xlsm", Application=Counted(Hwnd=0))),
    )  # fmt: skip


def stored_wrapper():
    """GEO_TREQ with its four arguments as ranges: the answer, and the trips back to Excel."""
    from xlwings.udfs import call_udf

    xlwings()._xlwindows.is_range_instance = lambda given: isinstance(given, Counted)
    ranges = [as_range([[value]]) for value in (8.0, 0.3, 19.0, 30.0)]
    return [call_udf("udfs.functions", "GEO_TREQ", ranges, None, None), Counted.trips]


def main(trial):
    return globals()[trial]()

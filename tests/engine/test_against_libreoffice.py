"""Every trusted function, and seeded random formulas, computed by LibreOffice too."""

import random
import re

import openpyxl
import pytest

from tests.engine.sheets import FIRST_ROW, book, results
from tests.helpers import ROOT
from xlcalc.book.evaluation import Fault
from xlcalc.engine.library import TRUSTED
from xlcalc.xlsx.office import run_headless

# A name with a ~ is saved with the prefix _xlfn.
CALLS = {
    "(0.4)": "ABS ACOS ASIN ASINH ATAN ATANH COS COSH DEGREES EXP LN LOG10 NORMSDIST NORMSINV RADIANS SIN SINH SQRT SQRTPI TAN TANH "
    "~ACOT ~COT ~COTH ~CSC ~CSCH ~SEC ~SECH ~NORM.S.INV",
    "(D3)": "EVEN INT ODD SIGN TRUNC ISEVEN ISODD N TYPE ISBLANK ISERR ISERROR ISLOGICAL ISNA ISNONTEXT ISNUMBER ISREF ISTEXT NOT "
    "ROW COLUMN ~ISFORMULA ~SHEET",
    "(65)": "ACOSH CHAR FACT ~UNICHAR",
    "(-12.345,2)": "ROUND ROUNDUP ROUNDDOWN POWER ATAN2 MOD QUOTIENT FIXED ~CEILING.MATH ~FLOOR.MATH ~CEILING.PRECISE ~FLOOR.PRECISE ISO.CEILING",
    "(17,3)": "CEILING FLOOR MROUND COMBIN LOG ADDRESS ~DAYS",
    "(A1:B4,D1:D4)": "SUM SUMSQ PRODUCT AVERAGE MAX MIN MEDIAN COUNT COUNTA STDEV STDEVP VAR VARP ~STDEV.S ~STDEV.P ~VAR.S ~VAR.P AND OR ~XOR ~CONCAT",
    "(B1:D4)": "AVERAGEA MAXA MINA COUNTBLANK ROWS COLUMNS",
    "(F1:G2)": "MODE ~MODE.SNGL MDETERM",
    "(B1:B4,3)": "SMALL LARGE QUARTILE ~QUARTILE.INC INDEX",
    "(B1:B4,0.3)": "PERCENTILE ~PERCENTILE.INC",
    "(200,B1:B4)": "RANK ~RANK.EQ ~RANK.AVG",
    "(B1:B4,A1:A4)": "SLOPE INTERCEPT CORREL RSQ STEYX SUMXMY2 SUMX2MY2 SUMX2PY2 SUMPRODUCT",
    "(25,B1:B4,A1:A4)": "FORECAST ~FORECAST.LINEAR",
    "(0.7,1,2)": "NORMINV ~NORM.INV",
    "(0.7,1,2,TRUE)": "NORMDIST ~NORM.DIST",
    '(B1:B4,">=250")': "COUNTIF COUNTIFS SUMIF AVERAGEIF",
    '(B1:B4,C1:C4,"ok",E1:E4,"s*")': "SUMIFS AVERAGEIFS ~MAXIFS ~MINIFS",
    '(" Sand  砂 ")': "LEN UPPER LOWER TRIM T CODE ~UNICODE",
    '("補強土壁",3)': "LEFT RIGHT REPT CONCATENATE EXACT HYPERLINK",
    '("土","補強土壁")': "FIND SEARCH",
    "(45688.7123)": "YEAR MONTH DAY HOUR MINUTE SECOND WEEKDAY",
    "(45688,1)": "EDATE EOMONTH",
    "(NA(),2)": "IFERROR ~IFNA",
    "()": "PI TRUE FALSE NA",
}
OTHERS = """
IF(A1>5,1,2) CHOOSE(2,A1,A2) ~IFS(A1>50,1,A1>5,2) ~SWITCH(E2,"sand",1,"clay",2,3) ERROR.TYPE(1/0) ~NORM.S.DIST(1,FALSE)
MATCH(25,A1:A4) MATCH("r*",E1:E4,0) VLOOKUP(35,A1:E4,5) HLOOKUP(100,A1:B4,3,FALSE) LOOKUP(20,A1:A4,E1:E4) SUBTOTAL(1,A1:B4)
SUM(OFFSET(A1,1,1,2,1)) INDIRECT("B"&3) MID("補強土壁",2,2) REPLACE("No.12",4,1,"x") SUBSTITUTE("a-b-c","-","+",2) VALUE("1,234.5")
~TEXTJOIN("/",TRUE,D1:E2) DATE(2025,14,31) TIME(1,75,3) CONVERT(3,"ft","cm") CONVERT(3,"km2","ha") CONVERT(2,"kN","N")
INDEX(LINEST(B1:B4,A1:A4),2) INDEX(LINEST(B1:B4,A1:A4,FALSE),1) SUM(TREND(B1:B4,A1:A4,F1:F2)) INDEX(MINVERSE(F1:G2),1,2)
{=SUM(MMULT(TRANSPOSE(A1:A4),B1:B4))} YEAR(TODAY())>2020 NOW()>=TODAY() TEXT(45688,"yyyy/mm/dd")
~AGGREGATE(9,6,A1:D4) ~AGGREGATE(14,6,B1:B4,2) {=~AGGREGATE(15,6,B1:B4/(A1:A4>15),1)}
"""
# Newer than the LibreOffice that the tests can count on. The results are worked out from DATA.
NEWER = {
    '_xlfn.XLOOKUP("rock",E1:E4,A1:A4)': 30,
    "_xlfn.XMATCH(220,B1:B4,1)": 4,
    "_xlfn.LET(_xlpm.x,A2,_xlpm.y,_xlpm.x+1,_xlpm.x*_xlpm.y)": 420,
    'SUM(_xlfn._xlws.FILTER(A1:A4,C1:C4="OK"))': 80,
    "INDEX(_xlfn._xlws.SORT(A1:B4,2,-1),2,1)": 40,
    "ROWS(_xlfn.UNIQUE(C1:C4))": 2,
    "SUM(_xlfn.SEQUENCE(2,3,10,5))": 135,
    "INDEX(_xlfn.VSTACK(A1:A4,B1:B4),6)": 200,
    "INDEX(_xlfn.HSTACK(A1:A4,B1:B4),3,2)": 300,
    "SUM(_xlfn.TAKE(A1:B4,-1))": 290,
    "SUM(_xlfn.DROP(A1:B4,2,1))": 550,
    "{=_xlfn.SINGLE(J1:L1)}": 0,
}
FORMATS = [
    "0",
    "0.0",
    "0.000",
    "#,##0.00",
    "0.0##",
    "000.0",
    "0.00E+00",
    "##0.0E+0",
    "0%",
    "0.0;(0.0)",
    "0+000.00",
    '0.0""m""',
]


def listed():
    formulas = [name + arguments for arguments, names in CALLS.items() for name in names.split()]
    return [formula.replace("~", "_xlfn.") for formula in formulas + OTHERS.split()]


def random_formulas(seed, count):
    pick = random.Random(seed)

    def number(depth):
        if not depth:
            return pick.choice(
                ["A1", "B3", "D1", "D2", "D3", "$F$1", f"{pick.uniform(0, 9):.{pick.randrange(4)}f}"]
            )
        a, b, c = (number(pick.randrange(depth)) for _ in range(3))
        sign, test = pick.choice("+-*/"), pick.choice(["<", "<=", "=", "<>", ">"])
        return pick.choice(
            [
                f"{a}{sign}{b}",
                f"({a}{sign}{b})",
                f"-({a})^2",
                f"IF({a}{test}{b},{c},{a})",
                f"{pick.choice(['ROUND', 'ROUNDUP', 'ROUNDDOWN'])}({a},{pick.randrange(-1, 4)})",
                f"{pick.choice(['MAX', 'MIN', 'SUM', 'AVERAGE'])}({a},D1:D4,{b})",
                f"IFERROR(SQRT({a}),{b})",
                f"SUMPRODUCT((A1:A4{test}20)*COS(RADIANS(B1:B4)){sign}D3)",
                f'SUMIF(B1:B4,"{test}"&{pick.randrange(50, 350, 50)},A1:A4)',
            ]
        )

    texts = [
        f'TEXT({pick.choice("+-")}{10 ** pick.uniform(0, 6):.4f},"{pick.choice(FORMATS)}")'
        for _ in range(count // 4)
    ]
    return [number(4) for _ in range(count)] + texts


def test_every_trusted_function_is_tried():
    tried = re.findall(r"([A-Z][A-Z0-9.]*)\(", " ".join([*listed(), *NEWER]))
    assert TRUSTED - set(tried) == {"ANCHORARRAY"}  # which needs a spill: see test_language


def test_the_docs_list_the_trusted_functions():
    page = (ROOT / "docs/engine.md").read_text(encoding="utf-8")
    table = page.partition("## Functions")[2].partition("\n## ")[0]
    assert {name for row in re.findall(r"(?m)^\|.*\| (.*) \|$", table)[1:] for name in row.split()} == TRUSTED


def test_newer_functions():
    assert results(book(*NEWER), len(NEWER)) == list(NEWER.values())


def test_libreoffice_agrees(tmp_path, office):
    formulas = listed() + random_formulas(1, 1600)
    workbook = book(*formulas)
    workbook.save(tmp_path / "a.xlsx")
    run_headless(
        office,
        tmp_path / "profile",
        "--convert-to",
        "xlsx",
        "--outdir",
        str(tmp_path / "out"),
        str(tmp_path / "a.xlsx"),
    )
    sheet = openpyxl.load_workbook(tmp_path / "out/a.xlsx", data_only=True)["S"]
    different = []
    for row, (formula, ours) in enumerate(
        zip(formulas, results(workbook, len(formulas)), strict=True), FIRST_ROW
    ):
        sheet.cell(row, 11).number_format = "General"
        theirs = sheet.cell(row, 11).value
        if hasattr(theirs, "strftime"):
            theirs = openpyxl.utils.datetime.to_excel(theirs)
        close = type(ours) is float and theirs == pytest.approx(ours, rel=1e-11, abs=1e-12)
        both_errors = str(ours).startswith("#") and str(theirs).startswith(
            "#"
        )  # its kinds of error are its own
        if isinstance(ours, Fault) or not (both_errors or ours == theirs or close):
            different.append((formula, ours, theirs))
    assert not different, "\n".join(map(str, different))

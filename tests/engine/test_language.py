"""Excel's rules for operators, references and arrays, against values worked out apart from the engine."""

import math

import pytest
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula, DataTableFormula
from openpyxl.worksheet.table import Table

from tests.engine.sheets import at, book, computed, packed, results
from xlcalc.book.evaluation import Evaluation, Fault
from xlcalc.book.templates import template_path
from xlcalc.engine.library import TRUSTED
from xlcalc.engine.references import shifted
from xlcalc.inputs.kinds import KINDS
from xlcalc.xlsx.package import M, Package

KNOWN = {
    "SUMPRODUCT(B1:B3,SIN(RADIANS(A1:A3)))": sum(100 * k * math.sin(math.radians(10 * k)) for k in (1, 2, 3)),
    'IF(SUMPRODUCT(--ISNUMBER(SEARCH("ng",C1:C4)))=0,"OK","NG")': "NG",
    "SUMPRODUCT(--(MOD(ROW(A1:A4),2)=1),B1:B4)": 400,
    "SUMPRODUCT(SUMIF(C1:C4,C1:C2,B1:B4))": 850,
    '{=MAX(IF(C1:C4="OK",ABS(A1:A4-25)))}': 15,
    "SUM(A:A)+COUNTBLANK(A:A)": 100 + 2**20 - 4,
    'COUNTIF(A:A,"<>10")': 2**20 - 1,
    "SUM(A1:INDEX(A:A,3))+SUM(A1:B2 B2:C3)+SUM((A1,A3:A4))": 60 + 200 + 80,
    "2.4/0.8>=3": True,
    "1+1E-14>1": True,
    '"L="&1.1*3&"m"': "L=3.3m",
    '1/3&" "&1E-9&" "&1E+25': "0.333333333333333 0.000000001 1E+25",
    "-2^2+2^3^2+50%": 68.5,
    '"a">1E+99': True,
    'AND(D2=0,D2="",D2=FALSE)': True,
    '"12"*2+TRUE': 25,
    '"No.1"+1': "#VALUE!",
    '"1+210"+1': "#VALUE!",
    "IFERROR(1/D2,NA())": "#N/A",
    "no_such_name": "#NAME?",
    "S!#REF!+1": "#REF!",
    "1E+308*10": "#NUM!",
    "MAX(0,1E-06)+SUM({2e3,.5E+1})": 2005.000001,
    "_xlfn.CEILING.MATH(4.2,0.6)": 4.2,
    "_xlfn.FLOOR.MATH(1.2,0.1)": 1.2,
    "_xlfn.CEILING.MATH(-5.5,2,-1)": -6,
    'AGGREGATE(15,6,A1:A4/(C1:C4="NG"),1)': 20,
    "INT(0.3/0.1)": 3,
    "ROUND(2.675,2)": 2.68,
    'CONVERT(2,"MPa","kPa")': 2000,
    'LOOKUP(2,1/(C1:C4="NG"),A1:A4)': 20,
    'VLOOKUP("rock",IF({1,0},E1:E4,A1:A4),2,0)': 30,
    "IF(TRUE,1,NO.SUCH())": 1,
    'TEXT(0.00012,"0.00E+00")': "1.20E-04",
    'TEXT(99999,"0.0E+0")': "1.0E+5",
    'TEXT(1210.5,"""No.""0+000.0")': "No.1+210.5",
    'TEXT(-1234.565,"#,##0.00;▲#,##0.00")': "▲1,234.57",
    'TEXT(DATE(2025,4,1),"[$-411]ggge年m月d日(aaa)")': "令和7年4月1日(火)",
    'TEXT(DATE(2019,4,30),"gee.mm.dd")': "H31.04.30",
    'TEXT(DATE(1989,1,7),"gge")': "昭64",
    'TEXT(0.5+1/48,"h:mm")': "12:30",
}
UNKNOWN = {
    "IFERROR(BESSELJ(1,1),0)": "BESSELJ",
    "ISERROR(RAND())": "RAND",
    "IFERROR([1]Sheet1!A1,0)": "another workbook",
    "IFERROR('C:\\x\\[a.xlsx]S'!$A$1:$B$2,0)": "Excel",
    "IFERROR([1]!SUM(1),0)": "SUM",
    'IFERROR("1-2"+0,0)': '"1-2"',
    'IFERROR("８"+0,0)': '"８"',
    '"あ"<"ア"': "ordering",
    "SUMPRODUCT(IF(A1:A4>15,B1:B4))": "Ctrl+Shift+Enter",
    "{=MIN(IF(A1:A2>0,D1:D2))}": "blanks",
    "MATCH(260,B1:B4)": "not in order",
    'TEXT(1.5,"# ?/?")': "format",
    "MOD(0.3,0.1)": "MOD",
    "SUM(1,": "written in this way",
    "(" * 2000 + "1" + ")" * 2000: "deeply",
    "SUMPRODUCT(A:D*1)": "cells",
}


@pytest.mark.parametrize(("formula", "expected"), KNOWN.items())
def test_known_results(formula, expected):
    (value,) = computed(formula)
    assert value == (pytest.approx(expected, rel=1e-14) if type(expected) is float else expected)
    assert (type(value) is bool) == (type(expected) is bool)


@pytest.mark.parametrize(("formula", "reason"), UNKNOWN.items(), ids=lambda text: text[:40])
def test_what_is_not_known_stays_unknown_under_iferror(formula, reason):
    origin, wrapped, counted, apart = computed(formula, "IFERROR(K21,0)", "COUNT(K21:K21,1)", "A1")
    assert reason in origin.english
    assert all("depends on S!K21" in fault.english for fault in (wrapped, counted))
    assert apart == 10


def test_noise_is_dropped_only_from_a_last_subtraction():
    assert computed("0.5-0.4-0.1", "(0.5-0.4-0.1)") == [0, 0.5 - 0.4 - 0.1]


def define(**names):
    def then(workbook):
        for name, text in names.items():
            workbook.defined_names[name] = DefinedName(name, attr_text=text)

    return then


def test_names_hold_formulas_constants_relative_cells_and_lambdas():
    names = define(
        Ka="TAN(RADIANS(45-S!$A$3/2))^2",
        twice="Ka*2",
        doubled="S!$A$1:$A$4*2",
        above="S!A1048576",
        loop="loop+1",
        thrust="_xlfn.LAMBDA(_xlpm.g,_xlpm.h,Ka*_xlpm.g*_xlpm.h^2/2)",
    )
    *values, loop = computed("KA", "twice", "SUM(doubled)", "above+1", "thrust(18,A1)", "loop", then=names)
    assert values == pytest.approx([1 / 3, 2 / 3, 200, 201, 300])
    assert "itself" in loop.english


def test_a_sheets_own_name_hides_the_workbooks():
    def then(workbook):
        define(x="1")(workbook)
        workbook["S"].defined_names["x"] = DefinedName("x", attr_text="2")
        workbook.create_sheet("T")["A1"] = "=x*10+S!x"

    assert computed("x", "T!A1", then=then) == [2, 12]


def test_a_range_in_a_plain_formula_means_its_own_row():
    workbook = book(cells={"H2": "=幅*2", "H9": "=幅*2", "H3": "=SUM(幅*2)"}, then=define(幅="S!$A$1:$A$4"))
    evaluation = Evaluation(packed(workbook))
    assert at(evaluation, "H2:H3") + at(evaluation, "H9") == [40, 60, "#VALUE!"]


def test_tables():
    def then(workbook):
        sheet = workbook.create_sheet("表")
        for row in [
            ["H", "q [kN]", "M"],
            [3, 10, "=荷重[[#This Row],[H]]*荷重[[#This Row],[q '[kN']]]"],
            [6, 20, 5],
            [9, 30, 35],
        ]:
            sheet.append(row)
        sheet.add_table(Table(displayName="荷重", ref="A1:C4", totalsRowCount=1))

    assert computed(
        "SUM(荷重[M])",
        "VLOOKUP(6,荷重[],2,FALSE)",
        "ROWS(荷重[#All])*10+ROWS(荷重)",
        "荷重[[#Totals],[H]]",
        "COUNTA(荷重[[#Headers],[#Data],[H]:[M]])",
        "荷重[@H]",
        then=then,
    ) == [35, 20, 42, 9, 9, "#VALUE!"]


def test_sheets_of_any_name_and_ranges_across_sheets():
    def then(workbook):
        for number, name in enumerate(["sheet1", "No.1 (左)", "it's", "A1", "計算・2"], 1):
            workbook.create_sheet(name)["A1"] = f"={10**number}"

    formulas = "SHEET1!a1", "SUM('sheet1:it''s'!A1)", "'A1'!A1+計算・2!A1", "INDIRECT(\"'No.1 (左)'!A\"&1)"
    assert computed(*formulas, then=then) == [10, 1110, 110_000, 100]


def test_subtotals_leave_out_hidden_rows_filtered_rows_and_each_other():
    def hide(workbook):
        workbook["S"].row_dimensions[2].hidden = True

    def filter_out(workbook):
        hide(workbook)
        workbook["S"].auto_filter.ref = "A1:A4"
        workbook["S"].auto_filter.add_filter_column(0, ["30", "40"])

    formulas, inner = ("SUBTOTAL(9,A1:A5)", "SUBTOTAL(109,A1:A5)"), {"A5": "=SUBTOTAL(9,A1:A4)"}
    assert computed(*formulas, cells=inner, then=hide) == [100, 80]
    assert computed(*formulas, cells=inner, then=filter_out) == [80, 80]


def test_the_1904_calendar():
    package = packed(book("DATE(1904,1,3)", "YEAR(366)", 'TEXT(0,"yyyy/m/d")', "WEEKDAY(0)"))
    package.edit(package.workbook_part).find(f"{M}workbookPr").set("date1904", "1")
    assert results(package, 4) == [2, 1905, "1904/1/1", 6]


def test_precision_as_displayed():
    workbook = book("20/3", "K21*3", "1/7")
    workbook.calculation.fullPrecision = False
    workbook["S"]["K21"].number_format, workbook["S"]["K23"].number_format = "0.00", "0.0%"
    assert results(workbook, 3) == [6.67, 20.01, 0.143]


def test_data_tables():
    cells = {"I6": "=A1*B1", "H7": 1, "H8": 2, "I7": DataTableFormula("I7:I8", r1="A1")}
    cells |= {
        "A10": "=A1-B1",
        "B10": 5,
        "C10": 7,
        "A11": 1,
        "B11": DataTableFormula("B11:C11", dt2D=True, r1="A1", r2="B1"),
    }
    evaluation = Evaluation(packed(book(cells=cells)))
    assert at(evaluation, "I6:I8") + at(evaluation, "A10") + at(evaluation, "B11:C11") == [
        1000,
        100,
        200,
        -90,
        4,
        6,
    ]


@pytest.mark.parametrize(("count", "expected"), [(2, [3, 3]), (3, None), (1, None)])
def test_an_array_that_spills_elsewhere_than_before_is_unknown(count, expected):
    spill = ArrayFormula("M30:M31", f"=_xlfn.SEQUENCE({count})")
    package = packed(book("SUM(_xlfn.ANCHORARRAY(M30))", "SUM(M30:M31)", "M32+0", cells={"M30": spill}))
    package.edit(package.sheets["S"]).find(f".//{M}c[@r='M30']").set("cm", "1")
    evaluation = Evaluation(package)
    unknown = {evaluation.address(key) for gap in evaluation.gaps() for key in gap.keys}
    if expected:
        assert (at(evaluation, "K21:K22"), unknown) == (expected, set())
    else:
        assert {"S!K21", "S!K22"} <= unknown
        assert ("S!K23" in unknown) == (count == 3)


def test_a_long_chain_against_the_sheets_order_and_a_long_loop():
    chain = {f"M{row}": f"=M{row + 1}+1" for row in range(1, 3000)}
    assert computed("M1", cells=chain) == [2999]
    (loop,) = computed("IFERROR(M1,0)", cells=chain | {"M3000": "=M1"})
    assert isinstance(loop, Fault)
    assert "circular" in loop.english


def test_shifting_a_formula():
    formula = "A1+$B2+'a A1'!C$3:$D$4+SUM(E:$F,5:$6)+LOG10(12.5E1)&\"A1\"&T[A1]"
    assert shifted(formula, 2, 1) == "B3+$B4+'a A1'!D$3:$D$4+SUM(F:$F,7:$6)+LOG10(12.5E1)&\"A1\"&T[A1]"


@pytest.mark.parametrize("kind", KINDS)
def test_every_branch_of_a_template_uses_trusted_functions(kind):
    called = {word[:-1] for word in Evaluation(Package.open(template_path(kind))).words if word.endswith("(")}
    assert {name for name in called if not name.startswith("GEO_")} <= TRUSTED

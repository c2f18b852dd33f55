"""Evaluating the formulas of a workbook with no spreadsheet program. Knows no engineering."""

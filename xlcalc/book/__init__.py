"""Workbook files: filling, recomputing and storing results, with no spreadsheet program."""

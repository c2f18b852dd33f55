"""Reading and editing workbook files in place. Knows no engineering."""

"""What a spreadsheet program loads: the cell functions, the buttons and their installers."""

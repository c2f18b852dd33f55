"""The engineering: frozen inputs in, frozen results out. Knows no cell and no file."""

"""Each input declared once, and the one place where typed values are mended and checked."""

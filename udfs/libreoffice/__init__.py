"""The LibreOffice side. `inside/` holds what runs in LibreOffice's own Python and Basic."""

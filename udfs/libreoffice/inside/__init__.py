"""Copied into the extension, where it runs in LibreOffice's own Python."""

"""One archive that holds a Python for Windows with xlcalc in it, and the installer that it carries."""

PYTHON_FOLDER = "python"
PACKAGES = f"{PYTHON_FOLDER}/Lib/site-packages"
MANIFEST = f"{PYTHON_FOLDER}/manifest.json"  # every other file's SHA-256, by its path in the bundle

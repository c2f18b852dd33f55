"""One continuous wall, from its stations' inputs to checked stretches."""

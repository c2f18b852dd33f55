"""One continuous wall from a table of stations."""

from xlcalc.book.wall.run import Wall, wall

__all__ = ["Wall", "wall"]

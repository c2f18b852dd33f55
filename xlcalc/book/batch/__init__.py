"""Many sections from one table."""

from xlcalc.book.batch.run import Batch, batch
from xlcalc.book.batch.section import Section

__all__ = ["Batch", "Section", "batch"]

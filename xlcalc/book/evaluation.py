"""A workbook's real formulas evaluated, calling the same GEO_* functions as Excel does."""

from xlcalc.engine.setting import AddIn
from xlcalc.engine.workbook import Fault, Workbook
from xlcalc.functions import FUNCTIONS
from xlcalc.xlsx.chart_caches import ChartCaches
from xlcalc.xlsx.package import Package

__all__ = ["Evaluation", "Fault"]


class Evaluation(Workbook):
    def __init__(self, package: Package) -> None:
        super().__init__(package, AddIn("GEO_", FUNCTIONS))
        self.charts = ChartCaches(package)

    def calls(self, function: str) -> bool:
        return f"{function}(" in self.words

    def undefined_names(self, *prefixes: str) -> list[str]:
        """Names that formulas use but the workbook no longer defines as cells."""
        return sorted(
            w for w in self.words if w.startswith(prefixes) and w[-1] != "(" and not self.package.area(w)
        )

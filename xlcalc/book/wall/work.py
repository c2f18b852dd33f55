"""The long work, shared among the cores: fitting stretches, and building their reports."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from xlcalc.book.batch.stamp import digest
from xlcalc.book.batch.workers import in_order
from xlcalc.book.loaded import report_of
from xlcalc.book.templates import template_path
from xlcalc.book.wall.ledger import Ledger, recalled, remember
from xlcalc.errors import XlcalcError
from xlcalc.inputs.check import check
from xlcalc.inputs.fields import Progress, Values
from xlcalc.inputs.kinds import form_of
from xlcalc.results.road.fitting import Demand, Fit, fit_all
from xlcalc.results.road.schemes import Scheme
from xlcalc.version import __version__
from xlcalc.xlsx.files import read_file

_FITS = ".xlcalc-designs.json"


@dataclass(frozen=True)
class Crew:
    scheme: Scheme
    jobs: int
    progress: Progress

    @cached_property
    def product(self) -> str:
        """Changes when xlcalc does, so that no result outlives the checks that gave it."""
        return digest((__version__, read_file(template_path(self.scheme.form.kind))))

    def each(
        self, task: str, work: Callable[..., Any], arguments: Sequence[tuple[Any, ...]]
    ) -> Iterator[Any]:
        for done, result in enumerate(in_order(work, arguments, len(arguments), self.jobs), start=1):
            yield result
            self.progress(task, done / len(arguments))


class Fits:
    """Demands worked out once, in this run or an earlier one."""

    def __init__(self, crew: Crew, folder: Path) -> None:
        self._crew, self._path = crew, folder / _FITS
        self._stored, self._used = recalled(self._path), set[str]()
        self._common = digest((crew.product, sorted(vars(crew.scheme).items())))
        self.worked = 0

    def __call__(self, demands: Sequence[Demand]) -> list[Fit]:
        keys = [digest((self._common, demand)) for demand in demands]
        groups: dict[float, dict[str, Demand]] = {}
        for key, demand in zip(keys, demands, strict=True):
            if key not in self._stored:
                groups.setdefault(demand.height, {})[key] = demand
        tallest_first = [groups[height] for height in sorted(groups, reverse=True)]
        arguments = [(self._crew.scheme, list(group.values())) for group in tallest_first]
        try:
            for fits, group in zip(self._crew.each("layout", fit_all, arguments), tallest_first, strict=True):
                self._stored |= {key: asdict(fit) for key, fit in zip(group, fits, strict=True)}
                self.worked += len(group)
        finally:
            if groups:
                remember(self._path, self._stored)
        self._used.update(keys)
        return [Fit.restored(self._stored[key]) for key in keys]

    def forget_unused(self) -> None:
        if self._used != self._stored.keys():
            remember(self._path, {key: self._stored[key] for key in self._used})


def write_reports(
    crew: Crew, ledger: Ledger, inputs: Mapping[str, Values]
) -> tuple[dict[str, Path], dict[str, tuple[str, str]]]:
    """By section: its file, or else why its report does not read OK."""
    paths = {name: ledger.place(f"{name}.xlsx") for name in inputs}
    jobs = {name: digest((crew.product, typed)) for name, typed in inputs.items()}
    due = [name for name in inputs if not ledger.holds(paths[name], jobs[name])]
    refused = {}
    arguments = [(crew.scheme.form.kind, inputs[name]) for name in due]
    for made, name in zip(crew.each("reports", _report, arguments), due, strict=True):
        if isinstance(made, bytes):
            ledger.write(paths[name], jobs[name], made)
        else:
            refused[name] = made
            ledger.withdraw(paths.pop(name))
    return paths, refused


def _report(kind: str, typed: Values) -> bytes | tuple[str, str]:
    """The report has the last word, since it is what is signed."""
    form = form_of(kind)
    try:
        workbook, result = report_of(form, check(form, typed))
    except XlcalcError as error:
        return str(error), error.japanese
    failures = result.outputs.get("out_failures") or ""
    if result.verdict == "OK":
        return workbook
    return (
        f"its report reads {result.verdict}: {failures}",
        f"計算書の判定が {result.verdict} です：{failures}",
    )

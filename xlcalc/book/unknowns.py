"""Formulas whose results are not known: which of them stop the work, and which are only noted."""

from dataclasses import replace

from xlcalc.book.evaluation import Evaluation, Fault
from xlcalc.book.layout import printed_areas
from xlcalc.engine.workbook import Gap
from xlcalc.inputs.fields import COMPLETE

_MOST_LISTED = 10
_OF_A_REPORT = ("in_", "use_", "out_", "xlcalc_")


def sort_unknowns(evaluation: Evaluation, is_report: bool) -> tuple[list[Fault], list[Fault]]:
    """The faults, then the notes. A report that rests on an unknown formula loses its stored verdicts."""
    gaps = evaluation.gaps()
    needed = _needed(evaluation, is_report) if gaps else set()
    faults, notes = [], []
    for gap in gaps:
        has_old_value = evaluation.old_value(gap.origin) is not None
        if not gap.keys.isdisjoint(needed):
            faults.append(_fault(evaluation, gap))
            if is_report:
                _withdraw_verdicts(evaluation, gap)
        elif is_report or (has_old_value and not gap.reason.mistake):
            notes.append(_note(evaluation, gap, has_old_value))
        else:  # in the user's own workbook, with nothing to show in its place
            faults.append(_note(evaluation, gap, has_old_value))
    return faults, notes + evaluation.remarks()


def unknown_inputs(evaluation: Evaluation) -> list[Fault]:
    """For reading a report's inputs without computing the report."""
    areas = [
        area for name, area in evaluation.package.names.items() if area and name.casefold().startswith("in_")
    ]
    if all(map(evaluation.is_known, areas)):
        return []
    inputs = evaluation.keys(areas)
    return [_fault(evaluation, gap) for gap in evaluation.gaps() if not gap.keys.isdisjoint(inputs)]


def _needed(evaluation: Evaluation, is_report: bool) -> set[int]:
    """The outputs; of a report also its inputs, and all that is printed."""
    if not is_report:
        return _named_keys(evaluation, ("out_",))
    pages = (replace(marks, left=1) for marks in printed_areas(evaluation.package).values())
    return _named_keys(evaluation, _OF_A_REPORT) | evaluation.keys(pages)


def _named_keys(evaluation: Evaluation, prefixes: tuple[str, ...]) -> set[int]:
    named = evaluation.package.names.items()
    return evaluation.keys(area for name, area in named if area and name.casefold().startswith(prefixes))


def _fault(evaluation: Evaluation, gap: Gap) -> Fault:
    return Fault(
        evaluation.address(gap.origin),
        f"{gap.reason}; the results depend on this cell, so type its value in, or recompute in Excel",
        f"{gap.reason.japanese}。計算結果がこのセルに依存しています。値を直接入力するか、Excel で再計算してください",
    )


def _note(evaluation: Evaluation, gap: Gap, has_old_value: bool) -> Fault:
    others = tuple(map(evaluation.address, sorted(gap.keys - {gap.origin})))
    english = f"{gap.reason}; " + ("its old value is kept" if has_old_value else "it is left with no value")
    japanese = f"{gap.reason.japanese}。" + ("前回の値のままです" if has_old_value else "値は空のままです")
    if not gap.reason.mistake:
        english += " until Excel opens the file and recomputes it"
        japanese += "（Excel で開くと再計算されます）"
    if others:
        listed, more = ", ".join(others[:_MOST_LISTED]), max(len(others) - _MOST_LISTED, 0)
        english += f". Not recomputed either: {listed}" + f" and {more:,} more" * bool(more)
        japanese += f"。次のセルも再計算していません：{listed}" + f" ほか {more:,} セル" * bool(more)
    return Fault(evaluation.address(gap.origin), english, japanese, others)


def _withdraw_verdicts(evaluation: Evaluation, gap: Gap) -> None:
    """No OK from earlier inputs may stand beside the present ones."""
    outputs = _named_keys(evaluation, ("out_",))
    olds = {key: evaluation.old_value(key) for key in gap.keys - {gap.origin}}
    evaluation.forget(
        key
        for key, old in olds.items()
        if key in outputs or (type(old) is str and ("OK" in old or old == COMPLETE))
    )

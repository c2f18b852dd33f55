"""A table of stations read against its base case: the profile, and each distinct set of soils and loads."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path

from xlcalc.book.batch.table import Entry, Note, read_table
from xlcalc.book.cases import Case
from xlcalc.errors import FileError, XlcalcError
from xlcalc.inputs.check import InputError, check
from xlcalc.inputs.fields import COVER, Field, Values
from xlcalc.inputs.mend import BadValueError, folded, is_blank, mend
from xlcalc.methods.road.profile import Profile, Station, ceil_to
from xlcalc.results.road.schemes import SCHEMES, USUAL_COPING, Layer, Scheme

USUAL_EMBEDMENT = 0.5
LONGEST_WALL = 20_000.0  # m

PROFILE = (
    Field("distance", "追加距離", "", "m", -1e7, 1e7),
    Field("top", "天端高", "", "m", -1000, 9000),
    Field("ground", "地盤高", "", "m", -1000, 9000),
)
_HEIGHT = Field("height", "壁高", "", "m")  # most tables have one; it follows from the other columns
# Let a case be checked before it has a height or layers.
_STAND_INS: dict[str, Values] = {
    "geotextile": {"in_H": 40, "in_layer_depth": [1], "in_layer_material": [1], "in_layer_length": [1]},
    "terre_armee": {"in_Hw": 3},
}


@dataclass(frozen=True)
class Survey:
    """`sites` are checked inputs without the cover, a height or layers."""

    scheme: Scheme
    profile: Profile
    sites: list[Values]
    cover: Values
    notes: list[Note]


def read_stations(path: Path, case: Case, sheet: str | None) -> Survey:
    """Raises with every bad line: a wall with a station left out would be another wall."""
    if case.form.kind not in SCHEMES:
        raise XlcalcError(
            f"a wall's base case is of the kind {' or '.join(SCHEMES)}, not {case.form.kind}",
            "壁全体の配置には、補強土壁かテールアルメ壁の計算書を使ってください",
        )
    kind = SCHEMES[case.form.kind]
    table = read_table(path, case.form, extra=(*PROFILE, _HEIGHT), sheet=sheet, one_sheet=True)
    _check_columns(path, table.columns, len(table.entries))
    sites: list[Values] = []
    stations, faults = [], _Faults(path, table.entries)
    for entry in table.entries:
        try:
            if entry.error:
                raise entry.error
            levels, site = [_figure(field, entry) for field in PROFILE], _site(case, entry)
        except XlcalcError as error:
            faults.add(entry, error)
            continue
        sites += [site] * (site not in sites)
        embedment = USUAL_EMBEDMENT if site["in_Df"] is None else site["in_Df"]
        stations.append(
            (entry, Station(entry.name, levels[0], levels[1], levels[2], embedment, sites.index(site)))
        )
    for entry, fault in _misplaced(stations):
        faults.add(entry, fault)
    faults.check()
    scheme = kind(sites)
    for entry, fault in _misfits(scheme, stations, sites):
        faults.add(entry, fault)
    faults.check()
    profile = Profile([station for _, station in stations])
    return Survey(scheme, profile, sites, _cover(case), [*table.notes, *_notes(case, table.columns, profile)])


class _Faults:
    def __init__(self, path: Path, entries: list[Entry]) -> None:
        self._path, self._count = path, len(entries)
        self._found: list[tuple[Entry, XlcalcError]] = []

    def add(self, entry: Entry, error: XlcalcError) -> None:
        self._found.append((entry, error))

    def check(self) -> None:
        if not self._found:
            return
        first = self._found[0][1]
        if isinstance(first, InputError) and [str(e) for _, e in self._found] == [str(first)] * self._count:
            raise XlcalcError(f"at every station: {first}", f"すべての測点で：{first.japanese}")
        found = sorted(self._found, key=lambda pair: pair[0].place.line)
        raise FileError(
            "\n".join(
                f"{self._path}, {at.place} ({at.name}): {line}"
                for at, e in found
                for line in str(e).splitlines()
            ),
            "\n".join(
                f"{at.place.japanese}（{at.name}）：{line}"
                for at, e in found
                for line in e.japanese.splitlines()
            ),
        )


def _check_columns(path: Path, columns: list[str], count: int) -> None:
    if missing := [field.label for field in PROFILE if field.name not in columns]:
        raise FileError(
            f"{path}: has no column {', '.join(missing)}; a wall needs 測点, 追加距離, 天端高 and 地盤高",
            f"測点の表に、{'、'.join(missing)} の列がありません",
        )
    if count < 2:
        raise FileError(f"{path}: a wall needs at least two stations", "測点は2つ以上入力してください")


def _figure(field: Field, entry: Entry) -> float:
    try:
        if field.name not in entry.cells:
            raise BadValueError("is blank", "未入力です")
        return round(mend(field, entry.cells[field.name]), 6)
    except BadValueError as error:
        raise XlcalcError(f"{field.label}: {error}", f"{field.label}：{error.japanese}") from None


def _site(case: Case, entry: Entry) -> Values:
    form = case.form
    own, given = SCHEMES[form.kind].own, {k: v for k, v in entry.cells.items() if k in form.fields}
    typed = {folded(str(name)): (name, value) for name, value in case.with_inputs(given).items()}
    limits = _layer_limits(typed.get("in_layer_limit", ("", None))[1], form.fields.get("in_layer_limit"))
    kept = dict(pair for key, pair in typed.items() if key not in map(folded, own))
    if "in_Ht" in form.fields and "in_ht" not in typed:
        kept["in_Ht"] = USUAL_COPING
    checked = check(replace(form, rules=lambda values: ()), kept | _STAND_INS[form.kind])
    if checked.problems:
        raise InputError(form, checked.problems)
    site = {k: v for k, v in checked.entered.items() if k not in own and not form.fields[k].presentation}
    if limits:
        site["in_L_limit"] = min(filter(None, (*limits, site["in_L_limit"])))
    return site


def _layer_limits(typed: object, field: Field | None) -> list[float]:
    """Layers move along the wall, so the tightest limit on any of them holds for all."""
    try:
        cells = typed if isinstance(typed, list) else [typed]
        return [mend(field, cell) for cell in cells if field and not is_blank(cell)]
    except BadValueError as error:
        raise XlcalcError(f"in_layer_limit (制限長): {error}", f"制限長：{error.japanese}") from None


def _cover(case: Case) -> Values:
    names = {folded(name) for name, field in case.form.fields.items() if field.presentation}
    typed = {name: value for name, value in case.inputs.items() if folded(str(name)) in names}
    checked = check(replace(case.form, sections=(COVER,), rules=lambda values: ()), typed)
    if checked.problems:
        raise InputError(case.form, checked.problems)
    return checked.values


def _misplaced(stations: list[tuple[Entry, Station]]) -> Iterator[tuple[Entry, XlcalcError]]:
    seen: dict[str, Entry] = {}
    for entry, station in stations:
        if (earlier := seen.setdefault(folded(station.name), entry)) is not entry:
            yield (
                entry,
                XlcalcError(
                    f"the station is repeated from {earlier.place}", f"{earlier.place.japanese}と同じ測点です"
                ),
            )
        if station.top < station.ground:
            yield entry, XlcalcError(
                f"the top, {station.top:.3f}, is below the ground, {station.ground:.3f}",
                f"天端高 {station.top:.3f} が地盤高 {station.ground:.3f} より低くなっています",
            )  # fmt: skip
    for (before, a), (entry, b) in pairwise(stations):
        if abs(b.distance - a.distance) < 0.00099:
            yield entry, XlcalcError(
                f"the distance {b.distance:.3f} is repeated from {before.place}",
                f"追加距離 {b.distance:.3f} が {before.place.japanese}と同じです",
            )  # fmt: skip
        elif b.distance < a.distance:
            yield entry, XlcalcError(
                f"is out of order: the distance {b.distance:.3f} comes after {a.distance:.3f}",
                f"追加距離 {b.distance:.3f} が、前の測点の {a.distance:.3f} より小さくなっています",
            )  # fmt: skip
        elif a.distance - stations[0][1].distance <= LONGEST_WALL < b.distance - stations[0][1].distance:
            yield entry, XlcalcError(
                f"makes the wall longer than the limit of {LONGEST_WALL:,.0f} m; is the distance in metres?",
                f"壁の延長が上限の {LONGEST_WALL:,.0f} m を超えます。追加距離の単位は m です",
            )  # fmt: skip


def _misfits(
    scheme: Scheme, stations: list[tuple[Entry, Station]], sites: list[Values]
) -> Iterator[tuple[Entry, XlcalcError]]:
    """Inputs that contradict one another or the other stations', tried on a wall of about the station's height."""
    least = scheme.steps(1.0).least_height
    for entry, station in stations:
        site = sites[station.site]
        for name in (name for name in scheme.common if site[name] != sites[0][name]):
            label = scheme.form.fields[name].label
            yield entry, XlcalcError(
                f"{name} ({label}) differs from the first station's, but is common to the whole wall",
                f"{label}は壁全体で共通です。最初の測点と同じにしてください",
            )  # fmt: skip
        height = ceil_to(
            min(max(station.top - station.ground + station.embedment, least), 10 + station.embedment),
            scheme.height_unit,
        )
        layers = [Layer(level, 0.1) for level in scheme.menus(0.0, height, height)[0].required]
        if problems := check(scheme.form, scheme.section(site, height, layers)).problems:
            yield entry, InputError(scheme.form, problems)


def _notes(case: Case, columns: list[str], profile: Profile) -> Iterator[Note]:
    unused = {*SCHEMES[case.form.kind].own, _HEIGHT.name} - {"in_layer_limit"}
    for name in (name for name in columns if name in unused):
        label = case.form.fields.get(name, _HEIGHT).label
        yield Note(
            f"the column {name} ({label}) was not used: the layout sets it",
            f"{label}の列は使っていません（配置で決まります）",
        )
    if (least := min(station.embedment for station in profile.stations)) < USUAL_EMBEDMENT:
        yield Note(
            f"in_Df gives an embedment of {least:g} m, less than the usual {USUAL_EMBEDMENT:g} m",
            f"根入れ深さ {least:g} m は、原則の {USUAL_EMBEDMENT:g} m を下回ります",
        )

"""Signs that a column is not what it was taken for."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np
import pandas as pd

from testcorr._core.checks import Array
from testcorr._core.periods import first_rows, name_rows
from testcorr._core.rhythm import Timeline
from testcorr.counts import COUNT_COLUMNS, looks_cumulative
from testcorr.reading import names as by_name
from testcorr.reading.cells import Sheet
from testcorr.reading.columns import Columns
from testcorr.reading.numbers import parse_numbers, parse_shares
from testcorr.reading.published import BESIDE
from testcorr.reading.request import Request
from testcorr.reading.shapes import counts_in
from testcorr.reading.wording import as_call, listed

_OWN_COUNT = "The methods need each period's own count"


def wrong_counts(table: pd.DataFrame, time: Timeline, columns: Columns, totals: list[str]) -> str:
    """The first reason to think that the columns do not hold each period's own counts."""
    roles = [role for role in COUNT_COLUMNS if role in columns]
    names = list(dict.fromkeys(name for role in roles for name in columns[role]))
    reasons = [
        _by_name(names, columns),
        _running_totals(table, time, columns, totals),
        _stock(table, time, columns),
        _swapped(table),
        _too_smooth(table, time, columns),
    ]
    return next((message for reason in reasons for message in reason), "")


def _by_name(names: list[str], columns: Columns) -> Iterator[str]:
    if shares := by_name.positivities(columns.get("positives", [])):
        yield (
            f"By its name, the column {shares[0]!r} holds a rate or an average, not a count. If it "
            f"is the share of tests that were positive, pass positivity={shares[0]!r} instead."
        )
    if rates := list(filter(by_name.is_rate, names)):
        yield (
            f"By its name, the column {listed(rates)} holds a rate or an average, or a sum over "
            f"several days, such as a rolling 7-day sum. {_OWN_COUNT}: check that this is one."
        )
    if stocks := list(filter(by_name.is_stock, names)):
        yield (
            f"By its name, the column {stocks[0]!r} holds a stock, such as active cases, which "
            f"counts a person again every day. {_OWN_COUNT} of new ones."
        )


def _running_totals(
    table: pd.DataFrame, time: Timeline, columns: Columns, totals: list[str]
) -> Iterator[str]:
    found = [
        role
        for role in ("positives", "tests")
        if role in columns and role not in totals and _is_total(table[role], columns[role][0])
    ]
    if found:
        # Beside one running total, a column that never falls is another, however few its rows.
        steps = {role: _steps(table[role]) for role in ("positives", "tests") if role in columns}
        rising = [r for r, step in steps.items() if len(step) >= 4 and (step > 0).all()]
        found = [role for role in steps if role in found + rising and role not in totals]
        names = [name for role in found for name in columns[role]]
        every = [name for role in COUNT_COLUMNS if role in found + totals for name in columns[role]]
        daily = [name for name in columns.get("positives", []) if name in every]
        if daily and "positives" not in found + totals:
            yield (
                f"The tests look like running totals, but {listed(daily)}, which is summed into "
                "them, does not. Sum columns of one kind: all each period's own, or all to date."
            )
            return
        call: dict[str, object] = {"cumulative": list(dict.fromkeys(every))}
        if len(found) == 2 and (time.after_gap.any() or table[found].isna().any(axis=None)):
            call["span_gaps"] = True
        yield (
            f"The values of {listed(dict.fromkeys(names))} hardly ever fall between "
            f"{name_rows(table.index[:1])} and {name_rows(table.index[-1:])}, so they look like "
            f"running totals. If they are cumulative, pass {as_call(call)}."
        )


def _steps(values: pd.Series) -> pd.Series:
    known = values.dropna()
    return known.diff()[~first_rows(known.index)]


def _is_total(values: pd.Series, name: str) -> bool:
    """A column that is named as a running total needs less evidence from its values."""
    steps = _steps(values)
    return looks_cumulative(values) or (
        by_name.is_running_total(name) and (steps < 0).mean() < 0.25
    )


def _swapped(table: pd.DataFrame) -> Iterator[str]:
    above = (table["positives"] > table["tests"]) & (table["tests"] > 0)
    if above.mean() > 0.5:
        yield (
            f"Positives exceed tests on {name_rows(table.index[above])}, which is most rows. Are "
            "the columns swapped, or the tests given as a rate?"
        )


def _stock(table: pd.DataFrame, time: Timeline, columns: Columns) -> Iterator[str]:
    """The positives add up to far more than the file's other column of cases allows."""
    for other in [name for name in table if str(name).startswith(BESIDE)]:
        name, values = str(other).removeprefix(BESIDE), table[other]
        rises = looks_cumulative(values)
        new = values.diff().mask(time.first) if rises else values
        both = new.notna() & table["positives"].notna()
        chosen = table["positives"][both].sum()
        # Tests of people already known to be positive can double a count, but not treble it.
        if chosen > 3 * new[both].sum() > 100 and (rises or _is_smoother(table["positives"], new)):
            call = {"positives": name} | ({"cumulative": [name]} if rises else {})
            yield (
                f"{listed(columns['positives'])} sums to {table['positives'].sum():,.0f}, while "
                f"{name!r} {'rises by' if rises else 'sums to'} only {new.sum():,.0f}. It looks "
                "like a stock, such as active cases, or a rolling sum, which counts a person on "
                f"several days. For new cases, pass {as_call(call)}."
            )


def _is_smoother(values: pd.Series, other: pd.Series) -> bool:
    roughness = [series.diff().abs().sum() / series.sum() for series in (values, other)]
    return bool(roughness[0] < roughness[1] / 3)


def _too_smooth(table: pd.DataFrame, time: Timeline, columns: Columns) -> Iterator[str]:
    """Daily counts jump about, and a rise is mostly followed by a fall. Sums over days drift."""
    values = table["positives"].to_numpy()
    if time.period != 1 or "positives" not in columns:
        return
    level = np.where(values >= 50, values, np.nan)
    change = (level - time.at(level, -1)) / np.sqrt(level)  # in units of a count's own noise
    bend = (time.at(level, 1) - 2 * level + time.at(level, -1)) / np.sqrt(6 * level)
    rows = np.isfinite(bend).sum()
    if rows < 14 or np.nanmean(6 * level * bend**2) < 2:  # a model's curve has no noise at all
        return
    if np.sum(change == 0) > rows / 2:  # a value that is carried forward is another fault
        return
    drift = _correlation(change, time.at(change, 1))
    # What enters a rolling sum on one day leaves it a week, or two, later.
    echo = min(_correlation(bend, time.at(bend, days)) for days in (7, 14) if rows >= 2 * days)
    too_quiet = 0.04 < np.nanmean(bend**2) < 0.3 and echo < 0.1
    echoes = rows >= 21 and drift > -0.15 and echo < -max(0.25, 2 / np.sqrt(rows))
    glides = rows >= 28 and drift > 0.6 and _correlation(bend, time.at(bend, 1)) < 0.5
    # A steep wave echoes and glides too, so the noise that is left around its curve must agree.
    if drift > -0.25 and (too_quiet or ((echoes or glides) and _noise_lingers(time, level))):
        yield (
            f"The values of {listed(columns['positives'])} are too smooth for daily counts. They "
            "look like rolling 7-day sums or averages, or a stock such as active cases. "
            f"{_OWN_COUNT}: a sum over 7 days gives seven times too many."
        )


def _wiggles(time: Timeline, level: Array, days: int) -> Array:
    """Fourth differences, which a smooth curve hardly has, in units of a count's own noise."""
    wiggles = np.log(level)
    for _ in range(4):
        wiggles = wiggles - time.at(wiggles, -days)
    return np.asarray(wiggles * np.sqrt(time.at(level, -2 * days) / 70))


def _noise_lingers(time: Timeline, level: Array) -> bool:
    """Whether the noise is less than a count must have, or builds up from one day to the next."""
    near, far = _wiggles(time, level, 1), _wiggles(time, level, 2)
    if _correlation(near, time.at(near, 7)) > 0.3:  # a rhythm of weekdays is no noise
        near, far = ((one - time.at(one, 7)) / np.sqrt(2) for one in (near, far))
    sizes = [np.abs(one[np.isfinite(one)]) for one in (near, far)]
    if not sizes[1].size or not sizes[0].size:
        return True
    # Capping the largest fifth, which a wave's shoulders make, leaves 0.68 of a variance.
    daily, two_daily = (np.mean(np.minimum(s, np.quantile(s, 0.8)) ** 2) / 0.68 for s in sizes)
    # Noise of just a count's own size speaks for daily counts, so it must build up more plainly.
    return bool(daily < 0.4 or two_daily > (3 if daily < 1.3 else 1.4) * daily)


def _correlation(one: Array, other: Array) -> float:
    both = np.isfinite(one) & np.isfinite(other)
    if both.sum() < 5:
        return np.nan
    # Clipped, so that one step or backlog cannot decide the matter.
    x, y = (np.clip(v[both], *np.quantile(v[both], [0.05, 0.95])) for v in (one, other))
    spread = x.std() * y.std()
    return float(np.mean((x - x.mean()) * (y - y.mean())) / spread) if spread else np.nan


def columns_left_aside(
    sheets: Sequence[Sheet], columns: Columns, request: Request
) -> Iterator[str]:
    """Signs, in the columns that were not chosen, that the tests are not all the tests."""
    names, tests = counts_in(sheets), columns["tests"]
    positives = columns.get("positives", [])
    if any(map(by_name.is_negative, tests)) and not set(positives) & set(tests):
        minor = [name for name in names if by_name.is_minor_outcome(name) and name not in tests]
        way_out = f"pass tests={positives + tests + minor!r}" if positives else "name the total"
        yield (
            f"By its name, {listed(tests)} holds negative results, so the positives are missing "
            f"from the tests: {way_out}."
        )
    elif len(sheets) == 1 and positives and (total := _sum_of(sheets[0], positives + tests)):
        yield (
            f"The column {total!r} is the sum of {listed(positives + tests)}, so {listed(tests)} "
            f"seems to hold negative results: pass tests={total!r}."
        )
    taken = [name for role in COUNT_COLUMNS for name in columns.get(role, [])]
    unnamed = [
        role for role in ("tests", "positives") if role in columns and not request.named(role)
    ]
    aside: Columns = {
        role: others
        for role in unnamed
        if not any(map(by_name.is_antigen, columns[role])) and "antigen_tests" not in columns
        if (others := [name for name in by_name.antigen_columns(role, names) if name not in taken])
        if not any(_includes(sheet, columns[role][0], others[0], request) for sheet in sheets)
    }
    if aside:
        both = {role: columns[role] + others[:1] for role, others in aside.items()}
        alone = {role: columns[role][0] for role in aside}
        yield (
            f"There is another column of {next(iter(aside))}, "
            f"{listed(name for others in aside.values() for name in others)}, which was left "
            "aside. Positives and tests must count the same kinds of test. If antigen tests are "
            f"missing from one of them, pass {as_call(both)}. If not, pass {as_call(alone)}."
        )


def _includes(sheet: Sheet, whole: str, part: str, request: Request) -> bool:
    """Whether the file has the rest beside the part, so that adding it would count it twice."""
    if not {whole, part} <= set(sheet.names):
        return False
    words = by_name.words_of(whole) | by_name.words_of(part) | {"pcr"}
    rest = [n for n in sheet.names if n not in (whole, part) and by_name.words_of(n) & words]
    # The parts may be blank for the first year, so a sample from the top would not do.
    numbers = {}
    for name, cells in sheet.read([whole, part, *rest[:20]], most=20_000).items():
        with suppress(ValueError):
            numbers[name] = parse_numbers(cells.to_frame(), request.decimal)[name]
    table = pd.DataFrame(numbers).reindex(columns=[whole, part, *rest[:20]])
    table = table[table[part] > 0]
    errors = table[rest[:20]].sub(table[whole] - table[part], axis=0).abs().div(table[part], axis=0)
    return bool((errors.median() < 0.02).any())


def _sum_of(sheet: Sheet, parts: list[str]) -> str | None:
    """Another column that equals the sum of these throughout the first rows."""
    sample = sheet.sample()
    if len(set(parts)) < len(parts) or not set(parts) < set(sample) or len(sample) < 5:
        return None
    numbers = sample.iloc[:, :40].apply(parse_shares).reindex(columns=sample.columns)
    total = numbers[parts].sum(axis=1, skipna=False)
    if (numbers[parts] > 0).all(axis=1).sum() < 5:
        return None
    fits = [name for name in numbers if (numbers[name] == total)[total.notna()].all()]
    return str(fits[0]) if fits else None

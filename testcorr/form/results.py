"""The earlier form's table and picture, for programs that import them. Prefer ``assess``."""

import io
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from testcorr import anchoring, counts, ssi, uncertainty
from testcorr._core.doubts import MissingResultWarning, warn
from testcorr.figures.style import ADJUSTED, ALERT, REPORTED, TRUE, label
from testcorr.form.wording import day, period
from testcorr.parameters import Parameters

#: How far rho is taken to be uncertain, either side of the chosen value.
RHO_MARGIN = 0.2


def analyse(
    table: pd.DataFrame, population: float, rho: float, survey: dict[str, Any] | None = None
) -> tuple[pd.DataFrame, pd.Series]:
    """Both corrections of one place's counts, a row for each period, and the totals.

    Infections come from the model, or are carried from the survey if there is one.
    """
    if survey:
        infections = anchoring.carry(table, **survey)
        used = infections["infections"].notna()
        total = pd.concat([table["positives"][used], infections["infections"]], axis=1).sum()
        dates, start, end = (
            infections.index,
            pd.Timestamp(survey["start"]),
            pd.Timestamp(survey["end"]),
        )
        infections["surveyed"] = (dates >= start) & (dates <= end)
    else:
        low, high = round(rho - RHO_MARGIN, 2), round(rho + RHO_MARGIN, 2)
        ranges = uncertainty.Ranges(rho=(low, high))
        bands = uncertainty.bands(table, population, Parameters(rho=rho), ranges=ranges)
        infections, total = bands.table.drop(columns="positives"), bands.total
        infections = infections.assign(
            infected_from=bands.infected_from, rho_lower=low, rho_upper=high
        )
    incidence = _incidence(table, population).add_prefix("incidence_")
    days = counts.check(table)["days"]
    # Incidence is dated by a period's last day, and everything else by its first.
    last_days = days.index + pd.to_timedelta(days.to_numpy() - 1, unit="D")
    incidence = incidence.reindex(last_days).set_axis(days.index)
    return pd.concat([table[["positives", "tests"]], days, incidence, infections], axis=1), total


def describe(results: pd.DataFrame, total: pd.Series) -> tuple[str, str]:
    """The result in words, and what it rests on."""
    headline = (
        f"{total['positives']:,.0f} positives stand for {total['infections']:,.0f} infections"
    )
    unit, last = period(results["days"]), results.dropna(subset="infections").iloc[-1]
    date = pd.Timestamp(str(last.name))
    row = "" if unit == "day" else f"the {unit} from "
    if "surveyed" in results:
        surveyed = results.index[results["surveyed"]]
        band = _band(last) if pd.notna(last["infections_upper"]) else "with no band"
        return f"{headline}, by the survey.", (
            f"The survey's infections were matched with the cases of {len(surveyed):,} "
            f"{unit}{'s' * (len(surveyed) > 1)} from {day(surveyed[0])}, and carried from there by "
            f"SSI's power law, so ρ plays no part. The last row, {row}{day(date)}, has "
            f"{last['infections']:,.0f} infections ({band}). The band is how far nine in ten such "
            "estimates strayed in Britain, and no promise for another place."
        )
    return f"{headline} ({_band(total)}).", (
        f"The band assumes that ρ lies from {_rho_range(results)}. People are infected about "
        f"{_delay(results)} days before they are reported, so the row of {day(date)} "
        f"describes the infections of {row}{day(last['infected_from'])}. The column "
        "infected_from gives that date for each row."
    )


def _band(row: pd.Series) -> str:
    return f"band {row['infections_lower']:,.0f} to {row['infections_upper']:,.0f}"


def _rho_range(results: pd.DataFrame) -> str:
    return f"{results['rho_lower'].iloc[0]:.0%} to {results['rho_upper'].iloc[0]:.0%}"


def _delay(results: pd.DataFrame) -> int:
    return (
        int((results.index[0] - results["infected_from"].iloc[0]).days)
        if "infected_from" in results
        else 0
    )


def _incidence(table: pd.DataFrame, population: float) -> pd.DataFrame:
    """SSI's incidence. A file without one whole week still has its infections estimated."""
    try:
        return ssi.weekly_incidence(table, population).filter(["raw", "adjusted", "lower", "upper"])
    except ValueError as error:
        warn(MissingResultWarning(f"Weekly incidence is left blank. {error}"))
        return pd.DataFrame(index=table.index, columns=["raw", "adjusted"], dtype=float)


def draw(results: pd.DataFrame, name: str) -> Figure:
    """Raw beside adjusted incidence, above reported cases beside infections."""
    days, delay = results["days"], _delay(results)
    people = ["positives", "infections", "infections_lower", "infections_upper"]
    if (unit := period(days)) == "period":  # rows of several lengths are compared by the day
        unit, results = "day", results.assign(**results[people].div(days, axis=0))
    estimate = "Infections, with band"
    if "infected_from" in results:
        estimate += f" for ρ from {_rho_range(results)},\ndated {delay} days before their reports"
    # An empty row after each gap's start breaks the line there.
    following = results.index + pd.to_timedelta(days.to_numpy(), unit="D")
    lines = results.reindex(results.index.union(following[:-1]))
    infected = pd.DatetimeIndex(lines.index) - pd.Timedelta(days=delay)
    figure = Figure(figsize=(6.4, 6.6), layout="constrained")
    top, bottom = figure.subplots(2, sharex=True)
    marker = "o" if len(lines) <= 40 else ""
    for ax, dates, column, colour, text in [
        (top, lines.index, "incidence_raw", REPORTED, "As reported"),
        (top, lines.index, "incidence_adjusted", ADJUSTED, "Adjusted for testing"),
        (bottom, lines.index, "positives", REPORTED, "Reported"),
        (bottom, infected, "infections", TRUE, estimate),
    ]:
        ax.plot(dates, lines[column], color=colour, marker=marker, label=text)
    if "surveyed" in results:
        surveyed = results.index[results["surveyed"]]
        end = surveyed[-1] + pd.Timedelta(days=int(days[surveyed[-1]]) - 1)
        bottom.axvspan(surveyed[0], end, color=ALERT, alpha=0.15, label="Survey")
    for ax, dates, prefix, colour in [
        (top, lines.index, "incidence", ADJUSTED),
        (bottom, infected, "infections", TRUE),
    ]:
        if f"{prefix}_lower" in lines:
            limits = lines[f"{prefix}_lower"], lines[f"{prefix}_upper"]
            ax.fill_between(dates, *limits, color=colour, alpha=0.2, linewidth=0)
        ax.set_ylim(bottom=0)
        ax.legend(
            loc="upper left",
            bbox_to_anchor=(0, -0.04 if ax is top else -0.16),
            ncols=3,
            frameon=False,
            columnspacing=1,
        )
    # A week of very few cases can have a huge upper limit, which must not flatten the lines.
    highest = results[["incidence_raw", "incidence_adjusted"]].max().max()
    if highest > 0:
        top.set_ylim(top=min(top.get_ylim()[1], 1.5 * highest))
    label(top, "Weekly incidence", y="Cases per 100,000 a week")
    label(bottom, "Cases and infections", y=f"People a {unit}")
    figure.suptitle(name if len(name) <= 55 else name[:55] + "…", parse_math=False, wrap=False)
    return figure


def as_png(figure: Figure) -> bytes:
    """The figure as a sharp picture."""
    figure.savefig(file := io.BytesIO(), format="png", dpi=200)
    return file.getvalue()

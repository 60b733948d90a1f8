"""Every survey result in the book, in one table. This needs no network."""

import pandas as pd

from testcorr.datasets import britain, shipped, united_states
from testcorr.datasets.world import world_survey_counts, world_survey_population, world_surveys

_Evidence = tuple[pd.DataFrame, pd.Series, pd.DataFrame]


def all_survey_results(*, world: bool = False) -> pd.DataFrame:
    """452 measurements of the ``share_reported``, or 519, each beside its testing rate ``tau``.

    The index is the ``source`` and a ``label``. ``"Europe"`` is the seven :func:`surveys`,
    ``"United States"`` the 199 :func:`state_surveys`, and ``"Britain"`` the 246 weeks of
    :func:`britain_weekly`. With ``world``, the 67 :func:`world_surveys` follow as ``"World"``.
    Where a result covers several periods, ``tau`` is their mean, with each weighted by its cases.
    The rows overlap in time and place, so they are not independent.

    Examples
    --------
    >>> all_survey_results().groupby("source").size().to_dict()
    {'Britain': 246, 'Europe': 7, 'United States': 199}
    >>> len(all_survey_results(world=True))
    519
    """
    sources = {name: _with_tau(*evidence) for name, evidence in _first_six_countries().items()}
    if world:
        sources["World"] = world_surveys()
    return pd.concat(sources, names=["source", "label"])[["tau", "share_reported"]]


def all_survey_evidence() -> tuple[pd.DataFrame, pd.Series, pd.DataFrame]:
    """The counts, population and surveys of all 519 results, as the scoreboard takes them.

    The surveys have the columns ``source``, ``country`` and ``share_reported``, and the labels of
    :func:`all_survey_results`. England and Scotland count as one country.

    Examples
    --------
    >>> counts, population, surveys = all_survey_evidence()
    >>> len(surveys), surveys["country"].nunique()
    (519, 43)
    """
    sources = _first_six_countries()
    sources["World"] = world_survey_counts(), world_survey_population(), world_surveys()
    counts, people, _ = zip(*sources.values(), strict=True)
    surveys = pd.concat(table.assign(source=name) for name, (_, _, table) in sources.items())
    return (
        pd.concat(table[["positives", "tests", "days"]] for table in counts),
        pd.concat(people).rename("population").rename_axis("place"),
        surveys[["source", "country", "share_reported"]].rename_axis("survey"),
    )


def _first_six_countries() -> dict[str, _Evidence]:
    return {
        "Europe": (shipped.survey_counts(), shipped.survey_population(), shipped.surveys()),
        "United States": (
            united_states.state_survey_counts(),
            united_states.state_survey_population(),
            united_states.state_surveys().assign(country="United States"),
        ),
        "Britain": _british_weeks(),
    }


def _british_weeks() -> _Evidence:
    """Each week as a survey of its own."""
    weeks = britain.britain_weekly().reset_index()
    labels = pd.Index(weeks["place"] + weeks["date"].dt.strftime(", %Y-%m-%d"), name="place")
    weeks = weeks.set_axis(labels).assign(days=7, country="Britain")
    return (
        weeks.set_index("date", append=True),
        weeks["place"].map(britain.britain_population()),
        weeks.assign(share_reported=weeks["positives"] / weeks["infections"]),
    )


def _with_tau(counts: pd.DataFrame, population: pd.Series, surveys: pd.DataFrame) -> pd.DataFrame:
    cases, tau = (
        counts["positives"],
        (counts["tests"] / counts["days"]).div(population, level="place"),
    )
    mean = (cases * tau).groupby("place").sum() / cases.groupby("place").sum()
    return surveys.assign(tau=mean)[["tau", "share_reported"]]

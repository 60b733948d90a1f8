"""The small tables that ship with the package. They need no network."""

from importlib.resources import files
from pathlib import Path

import pandas as pd

from testcorr._core.checks import one_of

#: The round figure that the book uses for Denmark throughout.
DENMARK_POPULATION = 5_800_000
#: The releases of SSI's national file, newest first.
NATIONAL_RELEASES = ("2023-01-19", "2022-03-22", "2021-04-08")
#: The days by which :func:`country_outcomes` can move the period of the deaths.
DEATH_LAGS = (14, 21, 28)

_DATE_COLUMNS = ["date", "start", "end", "published_on"]


def read_shipped(name: str, *index: str) -> pd.DataFrame:
    """One table of the data folder, indexed by the named columns."""
    with files("testcorr.data").joinpath(f"{name}.csv").open(encoding="utf-8") as file:
        table = pd.read_csv(file)
    for column in table.columns.intersection(_DATE_COLUMNS):
        table[column] = pd.to_datetime(table[column], format="%Y-%m-%d")
    if {"low", "high"} <= set(table):
        table = table.assign(lower=table["low"], upper=table["high"])
    return table.set_index(list(index)) if index else table


def denmark_weekly(release: str = "2023-01-19") -> pd.DataFrame:
    """Denmark's PCR positives and persons tested, in whole weeks from Monday to Sunday.

    Parameters
    ----------
    release
        The day on which Statens Serum Institut (SSI) published the daily file: ``"2023-01-19"``,
        which counts reinfections, or ``"2022-03-22"`` or ``"2021-04-08"``, which do not.

    Returns
    -------
    DataFrame
        A counts table. The newest release also has ``antigen_tests``, which is missing from
        14 November 2022, where SSI's antigen file ends.

    Examples
    --------
    >>> wave = denmark_weekly().loc["2021-11-01":"2022-05-01"]
    >>> print(len(wave), wave["positives"].sum(), wave["tests"].sum())
    26 2725355 21350220
    """
    one_of("release", release, *NATIONAL_RELEASES)
    return read_shipped(f"denmark_weekly_{release}", "date")


def denmark_first_positives() -> pd.DataFrame:
    """Denmark's positives from 1 November 2021 to 15 March 2022, by SSI's release.

    The release of 22 March 2022 counts first positives alone. The later one counts reinfections
    too, as the column ``includes_reinfections`` says.

    Examples
    --------
    >>> (denmark_first_positives()["positives"] / DENMARK_POPULATION).round(3).to_dict()
    {'2022-03-22': 0.422, '2023-01-19': 0.446}
    """
    return read_shipped("denmark_first_positives", "release")


def weekday_tests() -> pd.DataFrame:
    """Denmark's mean ``positives`` and ``tests`` on each weekday, 4 January to 28 March 2021.

    Examples
    --------
    >>> print(f"{weekday_tests().loc['Sunday', 'tests']:,.0f}")
    97,991
    """
    return read_shipped("weekday_tests", "weekday")


def municipalities_weekly() -> pd.DataFrame:
    """A weekly counts table for five Danish municipalities, 4 January to 23 May 2021.

    They are Hørsholm and the four examples in SSI's note. The release is that of 25 May 2021.

    Examples
    --------
    >>> list(municipalities_weekly().index.unique("place"))
    ['Hjørring', 'Høje-Taastrup', 'Hørsholm', 'Kolding', 'Ringkøbing-Skjern']
    """
    return read_shipped("municipalities_weekly", "place", "date")


def horsholm() -> pd.DataFrame:
    """A daily counts table for Hørsholm around its lockdown, 29 April to 12 May 2021.

    Examples
    --------
    >>> horsholm()["positives"].head(7).tolist()
    [3, 5, 3, 14, 12, 21, 18]
    """
    return read_shipped("horsholm", "date")


def published_incidence() -> pd.DataFrame:
    """SSI's test-adjusted incidences of May 2021, per 100,000 a week, as others quoted them.

    The columns are ``municipality``, ``published_on``, ``adjusted_incidence`` and ``quoted_by``.
    Each figure covers the seven days that end two days before it was published.

    Examples
    --------
    >>> published_incidence()["quoted_by"].value_counts().to_dict()
    {'Hørsholm Kommune': 11, 'B.T.': 10}
    """
    return read_shipped("published_incidence")


def omicron_share() -> pd.DataFrame:
    """Omicron among Danish positives, by week from 29 November 2021 to 16 January 2022.

    ``screened`` positives were tested for their variant, ``omicron`` of them were confirmed as
    Omicron, and ``share`` is the ratio of the two.

    Examples
    --------
    >>> print(f"{omicron_share().loc['2021-12-13', 'share']:.0%}")
    46%
    """
    table = read_shipped("omicron_share", "date")
    return table.assign(share=table["omicron"] / table["screened"])


def danish_donor_rounds() -> pd.DataFrame:
    """SSI's six rounds of blood donors: the share ``infected`` since 1 November 2021, by date.

    ``lower`` and ``upper``, or ``low`` and ``high``, are its limits. A program read the values from
    a plot, and ``also_stated_in_text`` marks the three that SSI or the press also gave in words.

    Examples
    --------
    >>> danish_donor_rounds()["infected"].tolist()
    [0.14, 0.21, 0.37, 0.55, 0.62, 0.68]
    """
    table = read_shipped("danish_donor_rounds", "date")
    return table.assign(also_stated_in_text=table["also_stated_in_text"] == "yes")


def germany_nowcast() -> pd.DataFrame:
    """The Robert Koch Institute's nowcast of 13 April 2020: daily ``cases`` and ``r_eff``.

    Cases are dated by onset of illness. The reproduction number starts on 2 March.

    Examples
    --------
    >>> print(germany_nowcast()["r_eff"].idxmax().date())
    2020-03-10
    """
    return read_shipped("germany_nowcast", "date")


def germany_tests() -> pd.DataFrame:
    """A weekly counts table of Germany's PCR tests in weeks 10 to 16 of 2020.

    Examples
    --------
    >>> germany_tests().loc["2020-03-02"].to_dict()
    {'positives': 1722, 'tests': 69493}
    """
    return read_shipped("germany_tests", "date")


def country_outcomes(lag: int = 0) -> pd.DataFrame:
    """``cases``, ``deaths`` and ``population`` of 30 countries, 1 November 2021 to 1 May 2022.

    Cases and deaths are Johns Hopkins University's, and the population is ECDC's. Deaths follow
    their cases: a ``lag`` of 14, 21 or 28 counts them over the same period moved that many days
    later.

    Examples
    --------
    >>> country_outcomes().loc["Hungary", ["cases", "deaths"]].tolist()
    [1037598, 15472]
    """
    if lag not in (0, *DEATH_LAGS):
        raise ValueError(
            f"lag = {lag!r} is not in the table: choose 0, 14, 21 or 28 days, or count the deaths "
            "yourself from jhu_cumulative()."
        )
    table = read_shipped("country_outcomes", "place")
    deaths = table[f"deaths_{int(lag)}_days_later" if lag else "deaths"]
    return table[["cases", "deaths", "population"]].assign(deaths=deaths)


def country_population() -> pd.Series:
    """The population of each of ECDC's 30 countries.

    Examples
    --------
    >>> print(country_population()["Austria"])
    8978929
    """
    return country_outcomes()["population"]


def countries_monthly() -> pd.DataFrame:
    """A monthly counts table for ECDC's 30 countries, January 2020 to June 2023.

    A week belongs to the month of its Thursday, and a month is dated by its first week's Monday.

    ``positives``, ``tests`` and ``days`` cover the weeks for which ECDC has both cases and tests.
    ``missing_weeks`` counts the others, and ``omitted_positives`` the cases known in them. Where
    every week is missing, so are ``positives`` and ``tests``, and ``days`` is the whole month's.

    Examples
    --------
    >>> wave = countries_monthly().loc["Norway"].loc["2021-11-01":"2022-05-01"]
    >>> print(f"{wave['positives'].sum():,.0f} cases in {wave['days'].sum()} days")
    1,218,994 cases in 182 days
    """
    return read_shipped("countries_monthly", "place", "date")


def surveys() -> pd.DataFrame:
    """Seven antibody surveys, and the share of infections that each implies was reported.

    Indexed by a short label. The columns are ``country``, the ``start`` and ``end`` of the period
    (our reading of each paper), ``share_reported``, ``basis`` and ``source``. Where the paper gives
    limits, they are ``lower`` and ``upper``, or ``low`` and ``high``.

    Examples
    --------
    >>> print(surveys().loc["Denmark 2020", "share_reported"])
    0.37
    """
    return read_shipped("surveys", "survey")


def survey_counts() -> pd.DataFrame:
    """A monthly counts table for each survey's period; the place is the survey's label.

    The months are those of :func:`countries_monthly`, cut to the period, and they start with the
    first week that has a count of tests. Denmark's come from SSI and have ``antigen_tests``. The
    others come from ECDC, whose ``tests`` hold all that it counts, so their ``antigen_tests`` is 0.

    Examples
    --------
    >>> print(survey_counts().loc["Hungary 2020", "positives"].sum())
    3279
    """
    return read_shipped("survey_counts", "place", "date")


def survey_population() -> pd.Series:
    """The population behind each survey: ECDC's figure, or the book's round one for Denmark.

    Examples
    --------
    >>> print(survey_population()["Denmark Omicron"])
    5800000
    """
    by_country = {**country_population().to_dict(), "Denmark": DENMARK_POPULATION}
    return surveys()["country"].map(by_country).rename("population").rename_axis("place")


def untidy_example() -> Path:
    """The path of a small, simulated file with many faults, for practising ``read_counts``.

    Its two invented towns are Northby, of 120,000 people, and Southby, of 80,000.

    Examples
    --------
    >>> untidy_example().read_text().splitlines()[2]
    'Date;Town;New cases;Tests to date;Rapid tests to date'
    """
    return Path(str(files("testcorr.data").joinpath("untidy_example.csv")))

"""The agencies' own files, downloaded on first use and parsed by :mod:`testcorr.reading`."""

import pandas as pd

from testcorr._core.checks import one_of
from testcorr.datasets.download import fetch
from testcorr.datasets.r_files import read_r_table
from testcorr.datasets.shipped import NATIONAL_RELEASES, read_shipped
from testcorr.reading.files.cells import read_cells
from testcorr.reading.values.dates import parse_dates
from testcorr.reading.values.numbers import parse_numbers

MUNICIPAL_RELEASES = ("2021-05-25", "2021-05-14", "2021-04-08")

_SSI_COLUMNS = {"NewPositive": "positives", "Tested": "tests"}


def denmark_daily(release: str = "2023-01-19") -> pd.DataFrame:
    """A daily counts table of Denmark's PCR positives and persons tested (a download).

    The releases are those of :func:`denmark_weekly`. Results for the two days before a release
    were still coming in.
    """
    one_of("release", release, *NATIONAL_RELEASES)
    cells = read_cells(fetch(f"ssi/{release}/Test_pos_over_time.csv"))
    return _by_date(cells, "Date", _SSI_COLUMNS, decimal=",").astype("int64")


def denmark_antigen_daily() -> pd.DataFrame:
    """A daily counts table of Denmark's antigen tests, April 2020 to November 2022 (a download)."""
    cells = read_cells(fetch("ssi/2023-01-19/Test_pos_over_time_antigen.csv"))
    return _by_date(cells, "Date", _SSI_COLUMNS, decimal=",").astype("int64")


def municipalities_daily(release: str = "2021-05-25") -> pd.DataFrame:
    """A daily counts table for the 98 Danish municipalities, from 1 March 2020 (a download).

    The release is ``"2021-05-25"``, ``"2021-05-14"`` or ``"2021-04-08"``, and the table ends on
    the last day that both SSI's file of cases and its file of tests hold. People with no known
    municipality are left out, and so is the islet of Christiansø, which belongs to none.
    """
    places = municipal_population(release).index
    files = {"positives": "cases", "tests": "tested_persons"}
    columns = {}
    for name, file in files.items():
        cells = read_cells(fetch(f"ssi/{release}/Municipality_{file}_time_series.csv"))
        cells = cells.rename(columns={"Copenhagen": "København"})
        wide = _by_date(cells, cells.columns[0], dict(zip(places, places, strict=True)))
        # Before March both files skip days, so they do not line up.
        columns[name] = wide.loc["2020-03-01":].rename_axis(columns="place").unstack()
    return pd.concat(columns, axis=1, join="inner").sort_index().astype("int64")


def municipal_population(release: str | None = None) -> pd.Series:
    """The population of Danish municipalities, as SSI gave it in spring 2021.

    With no ``release``, the five places of :func:`municipalities_weekly`, which ship with the
    package. With a release of :func:`municipalities_daily`, all 98 (a download).

    Examples
    --------
    >>> print(municipal_population()["Hørsholm"])
    24864
    """
    if release is None:
        return read_shipped("municipal_population", "place")["population"]
    one_of("release", release, *MUNICIPAL_RELEASES)
    cells = read_cells(fetch(f"ssi/{release}/Municipality_test_pos.csv"))
    people = parse_numbers(cells[["Befolkningstal"]], decimal=",")["Befolkningstal"]
    people.index = pd.Index(cells["Kommune_(navn)"], name="place")
    return (
        people.drop("Christiansø", errors="ignore")
        .astype("int64")
        .rename("population")
        .sort_index()
    )


def omicron_share_daily() -> pd.DataFrame:
    """The columns of :func:`omicron_share`, daily from 27 November 2021 (a download)."""
    columns = {"positive_pcr": "screened", "confirmed_omicron": "omicron"}
    table = _by_date(read_cells(fetch("ssi/omicron_share.csv")), "date", columns, dayfirst=True)
    table = table.dropna().astype("int64")  # the last two days had not been screened yet
    return table.assign(share=table["omicron"] / table["screened"])


def rki_nowcast() -> pd.DataFrame:
    """The Robert Koch Institute's nowcast of 16 March 2021, for its first year (a download).

    Daily ``cases`` by onset of illness, and the reproduction number over four days (``r_eff``)
    and over seven (``r_eff_7_day``).
    """
    columns = {
        "PS_COVID_Faelle": "cases",
        "PS_4_Tage_R_Wert": "r_eff",
        "PS_7_Tage_R_Wert": "r_eff_7_day",
    }
    return _by_date(read_cells(fetch("rki/Nowcast_R_2021-03-16.csv")), "Datum", columns)


def rki_tests() -> pd.DataFrame:
    """A weekly counts table of Germany's PCR tests, March 2020 to June 2023 (a download)."""
    cells = read_cells(fetch("rki/PCR-Testungen_in_Deutschland.csv"))
    columns = {"tests_positive": "positives", "tests_total": "tests"}
    return _by_date(cells, "date", columns).astype("int64")


def ecdc_weekly() -> pd.DataFrame:
    """A weekly counts table for ECDC's 30 countries, with ``population`` (a download).

    It runs from January 2020 to June 2023. What a country did not report is missing.
    """
    cells = read_cells(fetch("ecdc/weekly_testing.csv"))
    columns = {"new_cases": "positives", "tests_done": "tests", "population": "population"}
    tables = {
        place: _by_date(rows, "year_week", columns) for place, rows in cells.groupby("country")
    }
    return pd.concat(tables, names=["place"])


def jhu_cumulative() -> pd.DataFrame:
    """Johns Hopkins University's running totals of ``cases`` and ``deaths`` (a download).

    Indexed by place and date, 22 January 2020 to 5 June 2022. A country with a row of its own is
    that row, without its overseas territories. Any other is the sum of its provinces.
    """
    columns = {}
    for name, file in {"cases": "confirmed", "deaths": "deaths"}.items():
        cells = read_cells(fetch(f"jhu/{file}_global.csv"))
        country, whole = cells["Country/Region"].rename("place"), cells["Province/State"] == ""
        cells = cells[whole | ~country.isin(country[whole])]
        wide = parse_numbers(cells.iloc[:, 4:], decimal=".").groupby(country).sum()
        dates = parse_dates(wide.columns.to_series(), dayfirst=False)
        columns[name] = wide.set_axis(pd.DatetimeIndex(dates, name="date"), axis=1).T.unstack()
    return pd.concat(columns, axis=1).astype("int64")


def ebola_1976() -> pd.DataFrame:
    """Daily ``cases`` and ``deaths`` in the Ebola outbreak of 1976 (a download).

    The table is that of Camacho and others (2014), as the R package cfr holds it. Reading it needs
    the package ``rdata``.
    """
    return read_r_table("cfr/ebola1976.rda").astype("int64")


def _by_date(
    cells: pd.DataFrame,
    date: str,
    columns: dict[str, str],
    *,
    decimal: str = ".",
    dayfirst: bool | None = None,
) -> pd.DataFrame:
    """The chosen columns as numbers under their new names, without the totals at the foot."""
    dates = parse_dates(cells[date], dayfirst=dayfirst).dropna()
    table = parse_numbers(cells.loc[dates.index, list(columns)], decimal=decimal)
    return table.rename(columns=columns).set_axis(pd.DatetimeIndex(dates, name="date")).sort_index()

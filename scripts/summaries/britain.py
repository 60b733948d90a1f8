"""England and Scotland by week: the ONS survey's infections, beside five signals."""

from functools import partial

import pandas as pd

from summaries.periods import whole_weeks
from testcorr import anchoring
from testcorr.datasets.britain import DAYS_POSITIVE, PREVALENCE_LAG, britain_population
from testcorr.datasets.download import fetch
from testcorr.datasets.r_files import read_r_table

DAYS = pd.date_range("2020-10-05", periods=123 * 7, name="date")
#: The days by which each signal trails the cases' specimen dates.
LAGS = {"admissions": 7, "deaths": 18, "waste_water": 3}


def survey_rounds(nation: str) -> pd.Series:
    """The share testing positive, at the middle of each period."""
    book = fetch("ons/infection_survey_2023-03-10.xlsx")
    sheet = pd.read_excel(book, "UK summary - positivity", header=5, engine="calamine")
    period, percent = (
        sheet.filter(regex=rf"^{nation}\s+{words}").iloc[:, 0].dropna()
        for words in ("Time period", "Estimated average")
    )
    return (percent / 100).set_axis(middle_days(period))


def middle_days(periods: pd.Series) -> pd.Series:
    """The middle, rounded down, of periods like "03 October 2020 to 16 October 2020"."""
    first, last = (
        pd.to_datetime(periods.str.split(" to ").str[end].str.strip(), format="%d %B %Y")
        for end in (0, 1)
    )
    return (first + (last - first) / 2).dt.floor("D")


def england() -> dict[str, pd.Series]:
    def read(name: str, column: str) -> pd.Series:
        return pd.read_csv(fetch(f"ukhsa/{name}.csv"), index_col="date", parse_dates=True)[column]

    pcr = read_r_table("ukhsa/england_pcr.rda")
    return {
        "positives": read_r_table("ukhsa/england_cases_by_age.rda").groupby("date")["count"].sum(),
        "tests": pcr["denom"],
        "pcr_positives": pcr["count"],
        "admissions": read("england_admissions", "newAdmissions"),
        "deaths": read("england_deaths", "newDailyNsoDeathsByDeathDate"),
    }


def scotland() -> dict[str, pd.Series]:
    def read(name: str, date: str) -> pd.DataFrame:
        rows = pd.read_csv(fetch(f"phs/{name}.csv"), dtype={date: str}, low_memory=False)
        # A date that ends in p is provisional.
        return rows.set_index(pd.to_datetime(rows[date].str.rstrip("p"), format="%Y%m%d"))

    daily = read("daily_by_health_board", "Date").query("HBName == 'Scotland'")
    return {
        "positives": daily["DailyPositive"],
        "tests": daily["TotalPillar1"] + daily["TotalPillar2"],
        "pcr_positives": daily["DailyPositive"] - daily["DailyPositiveLFDOnly"].fillna(0),
        "admissions": read("admissions", "Date")["NumberAdmitted"],
        "waste_water": read("wastewater", "SevenDayEnding")["WastewaterRNA"],
    }


def weeks(nation: str, signals: dict[str, pd.Series]) -> pd.DataFrame:
    from_survey = partial(anchoring.daily_infections, survey_rounds(nation), lag=PREVALENCE_LAG)
    survey = {
        "infections": from_survey(britain_population()[nation], duration=DAYS_POSITIVE),
        "prevalence": from_survey(100, duration=100),  # they cancel, leaving the share itself
    }
    moved = {name: values.shift(-LAGS.get(name, 0), freq="D") for name, values in signals.items()}
    daily = pd.DataFrame(moved | survey).reindex(DAYS)
    table = whole_weeks(daily).round()
    levels = daily.filter(["waste_water", "prevalence"])
    table[levels.columns] = levels.resample("7D").mean().round(6)
    return table


def tables() -> dict[str, pd.DataFrame]:
    nations = {"England": weeks("England", england()), "Scotland": weeks("Scotland", scotland())}
    columns = ["positives", "tests", "pcr_positives", "prevalence", "infections", *LAGS]
    return {"britain_weekly": pd.concat(nations, names=["place"])[columns]}

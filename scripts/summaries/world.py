"""The cases, tests, deaths and people behind each of the world's national surveys."""

import numpy as np
import pandas as pd

from summaries.periods import month_of
from summaries.united_states import CASES_UNTIL, DEATHS_UNTIL, SURE_DIGITS
from testcorr import datasets
from testcorr.datasets.download import fetch
from testcorr.datasets.r_files import read_r_table
from testcorr.datasets.world import published_world_surveys
from testcorr.deaths import fatality_at_age

JHU_NAMES = {"South Korea": "Korea, South"}
OLDEST_AGE = 85


def people_and_fatality() -> pd.DataFrame:
    """By country's code: the population, and Levin's fatality ratio averaged over it."""
    table = read_r_table("un/population_by_age.rds")
    bands = table.pivot_table("total", "country_iso3", "agegrp", aggfunc="first")
    by_band = {
        f"{first}-{first + 9}": fatality_at_age(np.arange(first, first + 10) + 0.5).mean()
        for first in range(0, 80, 10)
    }
    fatality = pd.Series(by_band | {"80+": fatality_at_age(OLDEST_AGE)})
    people = bands[fatality.index]
    mean = people @ fatality / people.sum(axis="columns")
    return pd.DataFrame({"population": bands["all"], "fatality": mean.round(7)})


def daily_testing() -> pd.Series:
    """Tests per person, by country's code and day."""
    table = pd.read_csv(fetch("owid/daily_tests_per_thousand.csv"))
    table["date"] = pd.to_datetime(table["Day"], format="%m/%d/%y")
    return table.set_index(["Code", "date"])["new_tests_per_thousand_7day_smoothed"] / 1000


def weekly_counts(totals: pd.Series, daily_tests: pd.Series, last: pd.Timestamp) -> pd.DataFrame:
    """The weeks that have cases, counted back from the last day."""
    cases = totals.diff().fillna(totals).loc[:last]
    days = pd.DataFrame({"positives": cases, "tests": daily_tests})
    days = days.reindex(pd.date_range(end=last, periods=7 * (len(cases) // 7 + 1)))
    weeks = days.groupby(days.index[::7].repeat(7)).agg({"positives": "sum", "tests": "mean"})
    weeks = weeks[weeks["positives"] > 0]
    positives, tests = weeks["positives"], 7 * weeks["tests"].where(weeks["tests"] > 0)
    tests = tests.fillna(positives * (tests / positives).bfill().ffill())
    return weeks.assign(tests=tests.clip(lower=positives), days=7).rename_axis("date")


def weeks_and_totals() -> tuple[dict[str, pd.DataFrame], pd.DataFrame]:
    """Each survey's weekly counts table, and a table of its totals."""
    jhu, testing, countries = datasets.jhu_cumulative(), daily_testing(), people_and_fatality()
    weekly, totals = {}, {}
    for label, survey in published_world_surveys().iterrows():
        # The running minimum from the end lets a later downward revision win.
        running = jhu.loc[JHU_NAMES.get(survey["country"], survey["country"])][::-1].cummin()[::-1]
        people, fatality = countries.loc[survey["iso"]]
        last_case, last_death = survey["middle"] + pd.to_timedelta([CASES_UNTIL, DEATHS_UNTIL], "D")
        weeks = weekly_counts(running["cases"], people * testing[survey["iso"]], last_case)
        tau = np.average(weeks["tests"] / 7 / people, weights=weeks["positives"])
        weekly[str(label)] = weeks
        totals[label] = {
            "population": people,
            "fatality": fatality,
            "cases": running["cases"][last_case],
            "deaths": running["deaths"][last_death],
            "tau": float(f"{tau:.4g}"),
        }
    return weekly, pd.DataFrame.from_dict(totals, orient="index").rename_axis("survey")


def monthly_counts(weeks: pd.DataFrame) -> pd.DataFrame:
    months = weeks.groupby(month_of(weeks.index)).sum()
    # A month that lacks some weeks is shorter, and is dated so as to run up to the next.
    end = weeks.index[-1] + pd.Timedelta(days=7)
    starts = end - pd.to_timedelta(months["days"][::-1].cumsum()[::-1], unit="D")
    return months.set_index(starts.rename("date")).round(SURE_DIGITS).round()


def tables() -> dict[str, pd.DataFrame]:
    weekly, totals = weeks_and_totals()
    months = {label: monthly_counts(weeks) for label, weeks in weekly.items()}
    return {
        "world_survey_totals": totals,
        "world_survey_counts": pd.concat(months, names=["place"]),
    }

"""Small made-up tables whose answers can be worked by hand."""

import pandas as pd

#: A name that is a formula, broken mathematics, HTML and a terminal's escape.
NAME = "=$x^$ <img src=x>\x1b[2J"


def weeks(positives, tests, start="2022-01-03", freq="7D"):
    index = pd.date_range(start, periods=len(positives), freq=freq, name="date")
    return pd.DataFrame({"positives": positives, "tests": tests}, index)


def by_place(**tables):
    return pd.concat(tables, names=["place"])


def as_file(table, path):
    table.to_csv(path)
    return path


#: Cases double in the last two weeks. Tests stay at 1,000 a day.
GROWING = weeks([400, 420, 390, 400, 560, 800], 7000)
#: Cases double while tests quadruple. With an exponent of a half, infections are unchanged.
MORE_TESTING = weeks([400, 420, 390, 400, 560, 800], [7000, 7000, 6300, 7000, 14_000, 28_000])
#: Twenty weeks, with the tests as running totals.
TOTALS = weeks([400, 450, 380, 420] * 5, pd.Series([7000, 7700, 6300, 7000] * 5).cumsum().tolist())

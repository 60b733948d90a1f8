"""National antibody surveys from 37 more countries, and their counts. This needs no network.

The surveys were found through SeroTracker (Arora and others, 2021), which offers its work for
non-profit education and research. Their table is not under the book's licence.
"""

import pandas as pd

from testcorr.datasets.shipped import read_shipped


def published_world_surveys() -> pd.DataFrame:
    """The columns of :func:`world_surveys` that were published, and each survey's ``middle``."""
    table = read_shipped("world_surveys")
    middle = (table["start"] + (table["end"] - table["start"]) / 2).dt.floor("D")
    labels = table["country"] + middle.dt.strftime(", %Y-%m-%d")
    return table.assign(middle=middle).set_index(labels.rename("survey"))


def world_surveys() -> pd.DataFrame:
    """67 national antibody surveys of 2020 and 2021, each labelled by its country and middle day.

    As published: the ``country`` and its ``iso`` code, the ``start`` and ``end`` of collection, the
    kind of ``sample``, the number ``tested``, the ``prevalence`` of antibodies and the study's
    ``serotracker_name``. The table is SeroTracker's work, for non-profit education and research.

    Ours: the ``middle`` day, ``cases`` to 14 days before it and ``deaths`` to 7 days after, the
    ``population`` and the ``fatality`` that its ages imply, and ``tau``, the mean of the weeks'
    testing rates weighted by their cases. ``infections`` is prevalence times population, and
    ``share_reported`` is the cases over that. Iceland's is above 1.

    Examples
    --------
    >>> print(f"{world_surveys().loc['Kenya, 2021-02-07', 'share_reported']:.2%}")
    0.38%
    """
    table = published_world_surveys().join(read_shipped("world_survey_totals", "survey"))
    infections = table["prevalence"] * table["population"]
    return table.assign(infections=infections, share_reported=table["cases"] / infections)


def world_survey_counts() -> pd.DataFrame:
    """A monthly counts table for each row of :func:`world_surveys`, whose label is the place.

    Weeks with no cases are left out. A month that lacks some has fewer ``days``, and the dates are
    counted back from the last day so that they leave no gap.

    Examples
    --------
    >>> print(world_survey_counts().loc["Kenya, 2021-02-07", "positives"].sum())
    99983
    """
    return read_shipped("world_survey_counts", "place", "date")


def world_survey_population() -> pd.Series:
    """The population behind each row of :func:`world_surveys`.

    Examples
    --------
    >>> print(f"{world_survey_population()['Kenya, 2021-02-07']:,}")
    53,771,300
    """
    return world_surveys()["population"].rename_axis("place")

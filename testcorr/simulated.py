"""Simulated places whose infections are known, for trying methods out. None of it is data."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.ndimage import gaussian_filter1d, uniform_filter1d
from scipy.special import expit

from testcorr._core import checks
from testcorr._core.results import Result

__all__ = ["Country", "Towns", "country", "towns"]

_REFERENCE_SHARE = 0.017
_TYPICAL_INCIDENCE = 150
_WEEKDAY_PATTERN = np.array([1.1, 1.05, 1.0, 1.2, 1.05, 0.8, 0.75])


@dataclass(frozen=True, eq=False, repr=False)
class Towns(Result):
    """Simulated daily ``counts``, each town's ``population``, and the ``truth``.

    The truth is each day's expected weekly incidence per 100,000 if 1.7% were tested daily.
    """

    counts: pd.DataFrame
    population: pd.Series
    truth: pd.Series

    def __repr__(self) -> str:
        places = len(self.population)
        return f"Towns({places} simulated towns, {len(self.counts) // places} days)"


def towns(
    places: int = 20,
    days: int = 84,
    *,
    exponent: float = 0.55,
    response: float = 0.5,
    dispersion: float = 1.5,
    rng: int | np.random.Generator = 0,
) -> Towns:
    """Simulate towns that obey SSI's power law, each with its own slow rise and fall.

    Parameters
    ----------
    places, days
        The size of the panel. Its dates start on Monday 4 January 2021.
    exponent
        The true exponent.
    response
        How strongly outbreaks draw tests: testing follows true incidence to this power.
    dispersion
        The variance of a day's positives over their mean, 1 or more.
    rng
        A seed or a NumPy generator.

    Examples
    --------
    >>> towns(3, 28)
    Towns(3 simulated towns, 28 days)
    """
    shape = (checks.whole("places", places), checks.whole("days", days))
    exponent = checks.single("exponent", checks.share("exponent", exponent))
    response = checks.single("response", checks.share("response", response))
    dispersion = checks.single("dispersion", checks.positive("dispersion", dispersion))
    checks.require("dispersion", dispersion, dispersion >= 1, "is below 1, the Poisson value.")
    random = np.random.default_rng(rng)

    people = random.uniform(200, 1000, (shape[0], 1)).round() * 100
    truth = _TYPICAL_INCIDENCE * np.exp(0.6 * _slow_waves(random, shape))
    habit = random.lognormal(0.2, 0.25, (shape[0], 1)) * np.resize(_WEEKDAY_PATTERN, shape[1])
    effort = habit * (truth / _TYPICAL_INCIDENCE) ** response * random.lognormal(0, 0.1, shape)
    tests = np.ceil(effort * _REFERENCE_SHARE * people)
    mean = truth * people / 700_000 * (tests / (_REFERENCE_SHARE * people)) ** exponent
    if dispersion > 1:
        mean = random.gamma(mean / (dispersion - 1), dispersion - 1)
    positives = np.minimum(random.poisson(mean), tests)

    names = pd.Index([f"Town {n + 1:0{len(str(shape[0]))}}" for n in range(shape[0])], name="place")
    dates = pd.date_range("2021-01-04", periods=shape[1], name="date")
    index = pd.MultiIndex.from_product([names, dates])
    return Towns(
        pd.DataFrame({"positives": positives.ravel(), "tests": tests.ravel()}, index, dtype=int),
        pd.Series(people.ravel(), names, dtype=int, name="population"),
        pd.Series(truth.ravel(), index, name="truth"),
    )


@dataclass(frozen=True, eq=False, repr=False)
class Country(Result):
    """A simulated year: weekly ``counts`` and ``admissions``, a swab ``survey``, and the ``truth``.

    The survey's columns are ``swabbed`` and ``positive``. The truth is each week's infections.
    """

    counts: pd.DataFrame
    admissions: pd.Series
    survey: pd.DataFrame
    population: int
    truth: pd.Series

    def __repr__(self) -> str:
        return f"Country({len(self.counts)} simulated weeks, {len(self.survey)} of them surveyed)"


def country(*, rng: int | np.random.Generator = 0) -> Country:
    """Simulate five million people whose testing winds down. They obey no power law.

    People are tested because they are screened, feel ill or go to hospital. Most screening ends in
    spring. A survey swabs 20,000 people a week until the end of June, and finds each infection for
    ten days. In August tests stop being free, so that the screening ends and fewer of the ill take
    one. The waves, the sizes of these changes and the drift in severity depend on ``rng``, a seed
    or a NumPy generator. The year starts on Monday 3 January 2022.

    Examples
    --------
    >>> country()
    Country(52 simulated weeks, 26 of them surveyed)
    """
    random, people, day = np.random.default_rng(rng), 5_000_000, np.arange(52 * 7)
    waves, colds = _slow_waves(random, (2, len(day)))
    infected, otherwise_ill = 0.002 * np.exp(0.45 * waves), 0.0015 * np.exp(0.3 * colds)

    spring, charging = expit((day - 100) / 14), expit((day - 235) / 10)
    screened = 0.02 * (1 - random.uniform(0.8, 0.95) * spring) * (1 - charging)
    seeks_test = 0.6 * (1 - random.uniform(0.6, 0.9) * charging)
    admitted = 0.01 * random.uniform(0.4, 1.1) ** (day / 364)
    # Half of the infected feel ill, and screening has eight days in which to find the rest.
    missed = (1 - seeks_test / 2) * np.exp(-8 * screened) * (1 - admitted)
    negative = screened * (1 - 8 * infected) + seeks_test * otherwise_ill + 0.0004

    weeks = pd.date_range("2022-01-03", periods=52, freq="7D", name="date")

    def weekly(share: checks.Array) -> pd.Series:
        return pd.Series(people * share.reshape(-1, 7).sum(axis=1), weeks)

    def counted(share: checks.Array) -> pd.Series:
        return pd.Series(random.poisson(weekly(share) * random.lognormal(0, 0.03, 52)), weeks)

    positives = counted(infected * (1 - missed))
    prevalence = 10 * uniform_filter1d(infected, 10)[3::7][:26]  # on Thursdays
    survey = {"swabbed": 20_000, "positive": random.binomial(20_000, prevalence)}
    return Country(
        pd.DataFrame({"positives": positives, "tests": positives + counted(negative)}),
        counted(infected * admitted).rename("admissions"),
        pd.DataFrame(survey, weeks[:26]),
        people,
        weekly(infected).round().astype(int).rename("truth"),
    )


def _slow_waves(random: np.random.Generator, shape: tuple[int, int]) -> checks.Array:
    """Noise with variance 1 that changes over weeks, not days."""
    width, margin = 14, 56
    noise = random.normal(size=(shape[0], shape[1] + 2 * margin))
    smooth = gaussian_filter1d(noise, width, axis=1)[:, margin:-margin]
    return smooth * np.sqrt(2 * width * np.sqrt(np.pi))

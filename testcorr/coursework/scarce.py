"""A simulated country with scarce tests, for assignment 6. None of it is data."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from scipy.ndimage import gaussian_filter1d

from testcorr._core.checks import Array
from testcorr._core.results import Result

_PEOPLE, _WEEKS = 20_000_000, 30
_DELAY = (0.05, 0.35, 0.35, 0.15, 0.1)
_OFFERS = pd.DataFrame(
    {
        "tested": [10_000, 3000, 600],
        "sensitivity": [0.95, 0.9, 0.95],
        "specificity": [0.995, 0.98, 0.995],
    },
    index=["donors", "rapid", "laboratory"],
)


@dataclass(frozen=True, eq=False, repr=False)
class ScarceCountry(Result):
    """Weekly ``counts`` and registered ``deaths``, three ``offers`` of a survey, and the ``truth``.

    ``delay[j]`` is the chance that a death comes ``j`` weeks after its case. The offers hold each
    test's sensitivity and specificity as its maker states them. The truth is weekly infections.
    """

    counts: pd.DataFrame
    deaths: pd.Series
    population: int
    delay: tuple[float, ...]
    offers: pd.DataFrame
    truth: pd.Series
    _positives: dict[str, int]
    _bought: set[str] = field(default_factory=set)

    def buy(self, offer: str) -> int:
        """How many test positive in this survey. The budget pays for one offer only."""
        if offer not in self._positives:
            raise ValueError(
                f"{offer!r} is not on offer: choose from {', '.join(self._positives)}."
            )
        if self._bought - {offer}:
            raise ValueError(f"The budget has been spent on {min(self._bought)!r}.")
        self._bought.add(offer)
        return self._positives[offer]

    def __repr__(self) -> str:
        return f"ScarceCountry({len(self.counts)} simulated weeks)"


def scarce_country(*, rng: int | np.random.Generator = 0) -> ScarceCountry:
    """Simulate thirty weeks among twenty million people, who follow none of the book's formulas.

    The few tests go to the sickest first, and new machines add to them for the last three weeks.
    A case is reported in the week of its infection, nobody is infected twice, and antibodies take
    two weeks to appear and never fade. ``rng``, a seed or a NumPy generator, decides the waves, how
    well the tests are aimed, the fatality ratio, the share of deaths that are registered, how far
    the capital's donors differ from the country, and how far the rapid test falls short of its
    maker's word.

    Examples
    --------
    >>> scarce_country()
    ScarceCountry(30 simulated weeks)
    """
    random, week = np.random.default_rng(rng), np.arange(_WEEKS)
    shape = np.exp(0.7 * _waves(random)) * (1 - np.exp(-(((week + 1) / 6) ** 2)))
    infected = np.exp(random.uniform(np.log(0.05), np.log(0.5))) * shape / shape.sum()

    machines = np.where(week >= _WEEKS - 3, random.uniform(1.6, 2.4), 1)
    capacity = random.uniform(8000, 20_000) * (1 + week / _WEEKS) * machines
    tests = (capacity * random.lognormal(0, 0.04, _WEEKS)).round().astype(int)
    # The more tests there are, the milder the illness that gets one, and the fewer are positive.
    aim = random.lognormal(0, 0.5) * (tests / 20_000) ** -random.uniform(0.2, 0.7)
    odds = aim * infected / (0.05 * np.exp(0.15 * _waves(random)))
    positives = np.maximum(random.binomial(tests, odds / (1 + odds)), 1)

    fatality, registered = 0.002 * random.lognormal(0, 0.35), random.uniform(0.25, 0.8)
    deaths = random.poisson(
        _PEOPLE * fatality * registered * np.convolve(infected, _DELAY)[:_WEEKS]
    )

    share = infected[:-2].sum()
    donors_odds = random.lognormal(0.5, 0.3) * share / (1 - share)
    sampled = np.array([donors_odds / (1 + donors_odds), share, share])
    real = _OFFERS.copy()
    real.loc["rapid", ["sensitivity", "specificity"]] = random.uniform([0.6, 0.94], [0.9, 0.99])
    chance = sampled * real["sensitivity"] + (1 - sampled) * (1 - real["specificity"])
    found = random.binomial(real["tested"].to_numpy(int), chance).tolist()

    dates = pd.date_range("2021-01-04", periods=_WEEKS, freq="7D", name="date")
    return ScarceCountry(
        pd.DataFrame({"positives": positives, "tests": tests}, dates),
        pd.Series(deaths, dates, name="deaths"),
        _PEOPLE,
        _DELAY,
        _OFFERS.copy(),
        pd.Series((_PEOPLE * infected).round().astype(int), dates, name="truth"),
        dict(zip(_OFFERS.index, found, strict=True)),
    )


def _waves(random: np.random.Generator) -> Array:
    """Noise with variance 1 that changes over a month or so."""
    width, margin = 2.5, 10
    smooth = gaussian_filter1d(random.normal(size=_WEEKS + 2 * margin), width)[margin:-margin]
    return smooth * np.sqrt(2 * width * np.sqrt(np.pi))

"""One place's counts on the model's clock, and the search for the values that match them."""

import copy
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any, Literal, Self, TypeAlias

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

from testcorr import final_size, sir
from testcorr._core import checks, periods
from testcorr._core.checks import Array
from testcorr._core.doubts import DataError, Remedy
from testcorr.counts import Population, has_places
from testcorr.parameters import Parameters
from testcorr.waves.results import Fit
from testcorr.waves.start import first_day
from testcorr.waves.testing import check_disease, observed_testing

#: The share who cannot be infected on the first day, or ``"fit"``.
Immune: TypeAlias = float | Literal["fit"]

_LONGEST_PERIOD = 92
_BETA_LIMITS = (1e-3, 20.0)
_SHARE_LIMITS = (1e-12, 0.9)
_SUSCEPTIBLE_LIMITS = (1e-3, 1.0)


class Wave:
    """The counts, and what is assumed of the epidemic behind them.

    The unknowns ``x`` are each segment's beta, the logarithm of the initial share and, if
    immunity is fitted, the share who are not immune.
    """

    def __init__(
        self,
        counts: pd.DataFrame,
        population: Population,
        params: Parameters,
        breaks: Iterable[Any],
        antigen_weight: float,
        immune: Immune = 0.0,
        under_way: bool = False,
    ) -> None:
        self.params = check_disease(params)
        self.immune, self.under_way = _check_start(immune, under_way)
        table, people = observed_testing(counts, population, antigen_weight=antigen_weight)
        if has_places(table) and periods.first_rows(table.index).sum() > 1:
            raise ValueError(
                "The model is fitted to one place at a time: select one with counts.loc[place], "
                "or add them up with testcorr.counts.sum_places."
            )
        self.table, self.people = table, float(people[0])
        self.positives = table["positives"].to_numpy()
        self.usable = np.isfinite(self.positives)
        if not self.usable.any():
            raise ValueError("No row can be used: the warnings above say why.")

        day = periods.day_numbers(table.index)
        starts = day - day[0]
        ends = starts + table["days"].to_numpy()
        changes = _break_days(breaks, periods.dates_of(table.index)[0], ends[-1])
        self.segments = len(changes) + 1
        self.times = np.unique([*starts, *ends, *changes]).astype(float)
        # Where on the clock each period starts and ends.
        self._starts, self.ends = np.searchsorted(self.times, [starts, ends])
        self._segment = np.searchsorted(changes, self.times, side="right")
        period = np.searchsorted(starts, self.times, side="right") - 1
        #: What behaviour multiplies beta by, from each time on the clock.
        self.contacts = np.ones(len(self.times))
        self._taus = table["tau"].ffill().bfill().to_numpy()[period]

    @cached_property
    def weeks(self) -> Array:
        """A matrix that pools the usable days' residuals by week, and leaves longer periods be.

        Single days swing with the weekday, which is no evidence about the epidemic.
        """
        day = self.times[self._starts][self.usable]
        week = np.unique(day // 7, return_inverse=True)[1]
        if week[-1] <= self.segments + 4:  # Too few weeks would be left to judge the noise by.
            return np.eye(len(day))
        member = week == np.arange(week[-1] + 1)[:, None]
        return member / np.sqrt(member.sum(axis=1, keepdims=True))

    def assuming(self, **changes: Any) -> Self:
        """The same counts, with other ``params``, ``immune``, ``under_way`` or ``contacts``."""
        other = copy.copy(self)
        vars(other).update(changes)
        return other

    def immune_share(self, x: Array) -> float:
        """The share immune on the first day, as given or as fitted."""
        return float(1 - x[-1]) if self.immune == "fit" else self.immune

    def running_totals(self, x: Array) -> tuple[Array, Array]:
        """The shares ever infected and ever reported, at each time on the clock."""
        share, betas = np.exp(x[self.segments]), x[self._segment] * self.contacts
        start = first_day(
            self.params, betas[0], self._taus[0], share, self.immune_share(x), self.under_way
        )
        states = sir.trajectory(self.params, start, self.times, betas, self._taus)
        return sir.running_totals(states)

    def per_period(self, running_total: Array) -> Array:
        """The people who join a running total in each period."""
        return self.people * np.maximum(running_total[self.ends] - running_total[self._starts], 0)

    def fitted(self, x: Array) -> Array:
        """The positives that the model expects in each period."""
        return self.per_period(self.running_totals(x)[1])

    def residuals(self, x: Array) -> Array:
        """Fitted less reported positives in each usable period, after taking square roots."""
        return (np.sqrt(self.fitted(x)) - np.sqrt(self.positives))[self.usable]

    def loss(self, x: Array) -> float:
        """The sum of the squared residuals."""
        return float(np.sum(self.residuals(x) ** 2))

    def misfit(self, x: Array) -> float:
        """The loss, with daily counts pooled by week."""
        return float(np.sum((self.weeks @ self.residuals(x)) ** 2))

    def limits(self) -> Array:
        """The lowest and the highest plausible value of each unknown."""
        limits = [*[_BETA_LIMITS] * self.segments, np.log(_SHARE_LIMITS)]
        return np.array(limits + [_SUSCEPTIBLE_LIMITS] * (self.immune == "fit")).T

    def infections_needed(self) -> float:
        """Each period's positives over its K, in all, as a share of the population."""
        tau = self.table["tau"].to_numpy()[self.usable]
        identified = final_size.fraction_identified(self.params.replace(tau=tau))
        return float(np.sum(self.positives[self.usable] / identified.clip(1e-12)) / self.people)

    def search(self, start: Array | None = None, **options: Any) -> tuple[Array, bool]:
        """The unknowns with the least loss, and whether that is a minimum inside their limits."""
        return self.least_squares(
            lambda x: np.sqrt(self.fitted(x)) - np.sqrt(self.positives), start, **options
        )

    def least_squares(
        self, misses: Callable[[Array], Array], start: Array | None = None, **options: Any
    ) -> tuple[Array, bool]:
        """As :meth:`search`, for the sum of the usable periods' squared ``misses``."""
        if start is None:
            self.require_enough_periods()
        bounds = self.limits()
        guesses = self.guesses() if start is None else [start]
        first = min((np.clip(x, *bounds) for x in guesses), key=self.loss)
        # The step for derivatives must stand well clear of the solver's own error.
        steps = np.full(len(first), 1e-6)
        options.update(x_scale="jac", diff_step=steps, xtol=1e-7)

        def usable_misses(x: Array) -> Array:
            return misses(x)[self.usable]

        best = least_squares(usable_misses, first, bounds=tuple(bounds), **options)
        at_limit = np.isclose(best.x, bounds, rtol=1e-3, atol=0)
        at_limit[1, self.segments + 1 :] = False  # It is no fault that nobody is immune.
        return best.x, bool(best.success and not at_limit.any())

    def result(self, x: Array, converged: bool) -> Fit:
        """Everything that a fit reports, at these unknowns."""
        infected, reported = self.running_totals(x)
        fitted = self.per_period(reported)
        table = self.table[["tau", "positives"]].assign(
            fitted=fitted, infections=self.per_period(infected), infected=infected[self.ends]
        )
        return Fit(
            beta=tuple(x[: self.segments].tolist()),
            initial_infections=float(np.exp(x[self.segments]) * self.people),
            loss=float(np.nansum((np.sqrt(fitted) - np.sqrt(self.positives)) ** 2)),
            rmse=float(np.sqrt(np.nanmean((fitted - self.positives) ** 2))),
            converged=converged,
            fraction_identified=float(reported[-1] / infected[-1]),
            table=table,
            immune=self.immune_share(x),
        )

    def require_enough_periods(self) -> None:
        """Refuse to fit as many values as there are counts, or periods that hide a whole wave."""
        if (longest := self.table["days"].max()) > _LONGEST_PERIOD:
            raise DataError(
                f"A period of {longest} days is too long for a fit, as a wave can rise and fall "
                "within one year's count. Use quarters or shorter periods.",
                advice="waves.correct takes periods of any length.",
            )
        unknowns = self.segments + 1 + (self.immune == "fit")
        if self.usable.sum() <= unknowns or not np.nansum(self.positives):
            fewer = [Remedy("fit one rate throughout", {"breaks": ()})] * (self.segments > 1)
            raise DataError(
                f"Fitting {unknowns} values needs more than {unknowns} usable periods, and some "
                f"positives; there are {self.usable.sum()} periods with "
                f"{np.nansum(self.positives):g} positives. Use more periods.",
                *fewer,
            )

    def guesses(self) -> list[Array]:
        """Starts from slow decline to fast growth, as the loss can have several valleys."""
        typical = self.params.replace(beta=1.0, tau=self._taus.mean())
        r0_per_beta = final_size.reproduction_number(typical)
        daily = (self.positives / self.table["days"].to_numpy())[self.usable]
        # About ten days' reports are in the pipeline at any time.
        log_share = np.log(max(10 * daily[:3].mean(), 1) / self.people)
        if self.immune == "fit":
            pools = [1.0, *np.clip(self.infections_needed() * np.array([1.3, 2]), 0.01, 1)]
        else:
            pools = [1 - self.immune]
        return [
            np.array(
                [*[r / r0_per_beta / pool] * self.segments, log_share]
                + [pool] * (self.immune == "fit")
            )
            for pool in np.unique(pools)
            for r in (0.7, 1.1, 1.5, 2.2, 3.5)
        ]


def _check_start(immune: Any, under_way: Any) -> tuple[Immune, bool]:
    if under_way not in (True, False):
        raise ValueError(f"under_way = {under_way!r:.60} is not a switch: pass True or False.")
    if isinstance(immune, str | bool):
        if immune != "fit":
            raise ValueError(f"immune = {immune!r:.60} is not known: pass a share, or 'fit'.")
        return "fit", under_way
    share = checks.single("immune", checks.share("immune", immune))
    checks.require("immune", share, share < 1, "leaves nobody to infect: it must be below 1.")
    return share, under_way


def _break_days(breaks: Iterable[Any], start: pd.Timestamp, length: int) -> Array:
    """The breaks as days since the start."""
    dates = periods.as_date_list(breaks)
    days = np.asarray((dates - start).days, dtype=float)
    if np.any(np.diff([0, *days, length]) <= 0):
        end = start + pd.Timedelta(days=length - 1)
        raise ValueError(
            f"breaks = {periods.name_rows(dates)} must be different dates in rising order, after "
            f"{start:%Y-%m-%d} and no later than {end:%Y-%m-%d}."
        )
    return days

"""A survey's share infected, as outside evidence for a fit."""

from dataclasses import dataclass
from typing import Any

from scipy import special

from testcorr._core import checks, periods


@dataclass(frozen=True, init=False)
class Survey:
    """The share of the population ``infected`` from the start of the counts to the end of ``date``.

    ``lower`` and ``upper`` are the ends of its interval, which holds the truth as often as
    ``level`` says. ``low`` and ``high`` are other names for them.

    Examples
    --------
    >>> print(f"{Survey('2022-03-15', 0.66, lower=0.63, upper=0.70).standard_error:.3f}")
    0.018
    """

    date: Any
    infected: float
    low: float
    high: float
    level: float = 0.95

    def __init__(
        self,
        date: Any,
        infected: float,
        low: float | None = None,
        high: float | None = None,
        *,
        lower: float | None = None,
        upper: float | None = None,
        level: float = 0.95,
    ) -> None:
        if (low is None) == (lower is None) or (high is None) == (upper is None):
            raise TypeError("Give each limit once, as in Survey(date, infected, lower, upper).")
        periods.as_date_list([date])
        low, high = lower if low is None else low, upper if high is None else high
        shares: dict[str, Any] = {"infected": infected, "low": low, "high": high}
        for name, share in shares.items():
            checks.single(name, checks.share(name, share))
        vars(self).update(date=date, **shares, level=checks.confidence_level(level))
        if not self.low <= self.infected <= self.high or self.low == self.high:
            raise ValueError(
                f"The limits {self.low:g} and {self.high:g} do not surround infected = "
                f"{self.infected:g}: pass the estimate, then its lower and its upper limit."
            )

    @property
    def lower(self) -> float:
        """The lower end of the interval."""
        return self.low

    @property
    def upper(self) -> float:
        """The upper end of the interval."""
        return self.high

    @property
    def standard_error(self) -> float:
        """What the limits imply, if the estimate is normally distributed."""
        return float((self.upper - self.lower) / (2 * special.ndtri((1 + self.level) / 2)))

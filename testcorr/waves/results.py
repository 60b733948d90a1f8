"""What a fit reports."""

from dataclasses import dataclass

import pandas as pd

from testcorr._core.results import Result


@dataclass(frozen=True, eq=False, repr=False)
class Fit(Result):
    """The model beside the counts.

    Attributes
    ----------
    beta
        The transmission rate in each segment.
    initial_infections
        People who are infected, and not yet found, on the first day.
    loss
        The sum of squared differences between the square roots of fitted and reported positives.
        This is what :func:`fit` minimises.
    rmse
        The root mean squared difference between the counts themselves, per period.
    converged
        Whether the optimiser found a minimum inside its limits. False from :func:`evaluate`.
    fraction_identified
        The model's reported cases over its infections, at the end of the last period.
    table
        For each period: ``tau``, the reported ``positives``, the ``fitted`` positives, the model's
        new ``infections``, and the share of the population ``infected`` by the period's end.
    immune
        The share who could not be infected on the first day. ``infected`` leaves them out.
    """

    beta: tuple[float, ...]
    initial_infections: float
    loss: float
    rmse: float
    converged: bool
    fraction_identified: float
    table: pd.DataFrame
    immune: float = 0.0

    def __repr__(self) -> str:
        immune = f"immune={self.immune:.3f}, " if self.immune >= 0.0005 else ""
        return (
            f"Fit(beta=[{', '.join(f'{beta:.3f}' for beta in self.beta)}], "
            f"initial_infections={self.initial_infections:.3g}, {immune}loss={self.loss:.4g}, "
            f"rmse={self.rmse:.3g}, converged={self.converged})"
        )

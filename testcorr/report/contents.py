"""All that a report holds, apart from the ways of showing it."""

from dataclasses import dataclass

import pandas as pd

from testcorr._core.doubts import DataWarning, Gravity
from testcorr._core.results import Result
from testcorr.report.comparing import Comparing
from testcorr.report.growing import Growing
from testcorr.report.infected import Infected

_MOST_DOUBTS = 3


@dataclass(frozen=True, eq=False, repr=False)
class Contents(Result):
    """The fields of :class:`testcorr.report.Report`, which describes them."""

    title: str
    answers: tuple[Growing, Comparing, Infected]
    table: pd.DataFrame
    key: dict[str, str]
    unit: str
    what_was_read: str
    left_out: list[str]
    warnings: list[DataWarning]
    settings: str
    code: str

    @property
    def gravest(self) -> list[DataWarning]:
        """The few doubts that a reader must see. The page folds the others away."""
        return [d for d in self.warnings if d.gravity <= Gravity.SOME_ROWS][:_MOST_DOUBTS]

"""One count, worked out from the other and the share of tests that were positive."""

import numpy as np
import pandas as pd

from testcorr._core.doubts import CountsWarning, DataError, Gravity, Remedy
from testcorr._core.periods import name_rows
from testcorr.reading.doubts import report
from testcorr.reading.words.names import speaks_of
from testcorr.reading.words.vocabulary import PERCENT
from testcorr.reading.words.wording import as_text, each


def as_positivity(name: str) -> Remedy:
    """The remedy for a share that was taken for the positives."""
    does = "read it as the share of tests that were positive"
    return Remedy(does, {"positives": None, "positivity": name})


def out_of(cells: pd.Series, table: pd.DataFrame, percent: bool | None) -> int:
    """What a positivity is out of: 100, or 1."""
    name, values = str(cells.name), table["positivity"]
    if percent is None:
        signed = each(cells, lambda cell: as_text(cell).endswith("%")).any()
        # As percentages, some rows might stand for less than half a positive test.
        too_few = (values * table.get("tests", np.nan) / 100).between(0, 0.45, "neither").any()
        percent = bool(signed or values.max() > 1)
        if not (percent or too_few or speaks_of("share fraction proportion", name)):
            percent, largest = speaks_of(PERCENT, name), values.max()
            reading = {
                True: f"{largest:g} as {largest:g}%",
                False: f"{largest:g} as {100 * largest:g}%",
            }
            report(
                f"No value of {name!r} is above 1, so it may hold shares or small percentages. "
                f"{reading[percent].replace(' as', ' was read as')}.",
                *(Remedy(f"read {reading[p]}", {"percent": p}) for p in (percent, not percent)),
                gravity=Gravity.WRONG_COLUMN,
            )
    whole = 100 if percent else 1
    if (values > whole).mean() > 0.25:
        raise DataError(
            f"The positivity {name!r} holds {values.max():g}: more than the {whole} that would "
            "mean every test. Name a column of shares or percentages.",
            Remedy("read it as percentages", {"percent": True}) if values.max() <= 100 else None,
        )
    return whole


def with_other_count(table: pd.DataFrame) -> pd.DataFrame:
    """The table with whichever of positives and tests it lacks, in place of its positivity."""
    table, share = table.drop(columns="positivity"), table["positivity"]
    if "tests" in table:
        return table.assign(positives=(share * table["tests"]).round())
    if (none := (share == 0).to_numpy()).any():
        report(
            f"The positivity is zero on {name_rows(table.index[none])}, which gives no count "
            "of tests there. The periods that remain are those with more positives.",
            gravity=Gravity.LASTING if none.mean() > 0.1 else Gravity.MISSING,
            kind=CountsWarning,
        )
    share = share.where(share > 0)
    step = next(
        (10.0**-n for n in range(2, 5) if np.allclose(share.round(n), share, equal_nan=True)), 0
    )
    if (error := step / 2 / share.min()) > 0.05:
        report(
            f"The tests were worked out from a positivity that is rounded to {100 * step:g}%, so "
            f"where it is lowest they may be out by {error:.0%}.",
            gravity=Gravity.LASTING,
        )
    return table.assign(tests=(table["positives"] / share).round())

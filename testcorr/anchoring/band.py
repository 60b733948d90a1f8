"""How far a carried estimate may stray, by what the British trials showed."""

from collections.abc import Mapping
from types import MappingProxyType

import numpy as np
import pandas as pd

from testcorr._core.checks import Array
from testcorr._core.doubts import warn
from testcorr._core.periods import dates_of, name_rows

#: By weeks from the anchor: the factor within which nine British trials in ten stayed.
BAND: Mapping[int, float] = MappingProxyType({4: 1.58, 13: 1.96, 26: 2.53, 52: 4.36})
#: By weeks from the anchor: the largest factor by which testing changed in any of those trials.
LARGEST_CHANGE: Mapping[int, float] = MappingProxyType({4: 3.4, 13: 6.0, 26: 15.7, 52: 40.1})


def band_factor(table: pd.DataFrame, anchor: pd.Series) -> pd.Series:
    """Each row's factor, with a warning wherever the trials say nothing."""
    dates = dates_of(table.index)
    first, last = dates[anchor.to_numpy()][[0, -1]]
    weeks = np.maximum((first - dates).days, (dates - last).days) / 7
    factor = pd.Series(_between_horizons(weeks, BAND), index=table.index)
    if (too_far := factor.isna()).any():
        warn(
            f"There is no band on {name_rows(table.index[too_far], 2)}: no trial went more than "
            f"{max(BAND)} weeks from its anchor. Estimates so far out need a newer survey."
        )
    if (empty := table["positives"] == 0).any():
        warn(
            f"There is no band on {name_rows(table.index[empty])}: with no positives the "
            "estimate is 0, though infections may have been missed. Sum to longer periods."
        )

    testing = table["tests"] / table["days"]
    ratio = (testing / testing[anchor].mean()).mask(anchor)
    change = np.maximum(ratio, 1 / ratio)
    if (untried := change > _between_horizons(weeks, LARGEST_CHANGE)).any():
        warn(
            f"The band may be too narrow on {name_rows(table.index[untried], 2)}: testing differs "
            f"from the anchor's by a factor of up to {change[untried].max():.1f}, which no trial "
            "saw so soon. Check that tests are counted alike throughout, and sum days to weeks."
        )
    return factor.mask(empty)


def _between_horizons(weeks: Array, factors: Mapping[int, float]) -> Array:
    """Interpolated in logarithms: level before the first horizon, and missing after the last."""
    return np.exp(np.interp(weeks, list(factors), np.log(list(factors.values())), right=np.nan))

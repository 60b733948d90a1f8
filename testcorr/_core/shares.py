"""Say how much of each place's positives lie in rows that a method doubts."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

_NEGLIGIBLE = 1 / 20
_MOST_NAMED = 5


def name_share_of_positives(positives: pd.Series, doubtful: NDArray[np.bool_]) -> str:
    """Words such as "40% of the positives in Oslo", or none if no place has over a twentieth."""
    if not doubtful.any():
        return ""
    by_place = positives.index.nlevels == 2
    places = positives.index.get_level_values(0) if by_place else np.zeros(len(positives))
    shares = positives.where(doubtful).groupby(places).sum() / positives.groupby(places).sum()
    shares = shares[shares > _NEGLIGIBLE].sort_values(ascending=False, kind="stable")
    if shares.empty:
        return ""
    words = f"{shares.iloc[0]:.0%} of the positives"
    if not by_place:
        return words
    others = [f"{share:.0%} in {place}" for place, share in shares.iloc[1:_MOST_NAMED].items()]
    if len(shares) > _MOST_NAMED:
        others.append(f"and over 5% in {len(shares) - _MOST_NAMED:,} more")
    return ", ".join([f"{words} in {shares.index[0]}", *others])

"""Whether a series has less noise than counts must have."""

import numpy as np

from testcorr._core.checks import Array
from testcorr._core.rhythm import Timeline


def too_smooth(time: Timeline, values: Array) -> bool:
    """Daily counts jump about, and a rise is mostly followed by a fall. Sums over days drift."""
    if time.period != 1:
        return False
    level = np.where(values >= 50, values, np.nan)
    change = (level - time.at(level, -1)) / np.sqrt(level)  # in units of a count's own noise
    bend = (time.at(level, 1) - 2 * level + time.at(level, -1)) / np.sqrt(6 * level)
    rows = np.isfinite(bend).sum()
    if rows < 14 or np.nanmean(6 * level * bend**2) < 2:  # a model's curve has no noise at all
        return False
    if np.sum(change == 0) > rows / 2:  # a value that is carried forward is another fault
        return False
    drift = _correlation(change, time.at(change, 1))
    # What enters a rolling sum on one day leaves it a week, or two, later.
    echo = min(_correlation(bend, time.at(bend, days)) for days in (7, 14) if rows >= 2 * days)
    too_quiet = 0.04 < np.nanmean(bend**2) < 0.3 and echo < 0.1
    echoes = rows >= 21 and drift > -0.15 and echo < -max(0.25, 2 / np.sqrt(rows))
    glides = rows >= 28 and drift > 0.6 and _correlation(bend, time.at(bend, 1)) < 0.5
    # A steep wave echoes and glides too, so the noise that is left around its curve must agree.
    return bool(
        drift > -0.25 and (too_quiet or ((echoes or glides) and _noise_lingers(time, level)))
    )


def like_percentages(time: Timeline, positives: Array, tests: Array) -> bool:
    """Percentages stay under 100, and move less than chance would move so small a count."""
    known = np.isfinite(positives) & np.isfinite(tests)
    if known.sum() < 10 or positives[known].max() > 100 or np.median(tests[known]) < 300:
        return False
    before = np.where(time.first, np.nan, np.roll(positives, 1))
    rows = known & (positives + before > 0)
    spread = (positives - before)[rows] ** 2 / (positives + before)[rows]  # 1 on average, by chance
    # Made-up counts that never change are no percentages either.
    return bool(np.sum(spread > 0) >= 5 and spread.mean() < 0.5 - 1.2 / np.sqrt(rows.sum()))


def _wiggles(time: Timeline, level: Array, days: int) -> Array:
    """Fourth differences, which a smooth curve hardly has, in units of a count's own noise."""
    wiggles = np.log(level)
    for _ in range(4):
        wiggles = wiggles - time.at(wiggles, -days)
    return np.asarray(wiggles * np.sqrt(time.at(level, -2 * days) / 70))


def _noise_lingers(time: Timeline, level: Array) -> bool:
    """Whether the noise is less than a count must have, or builds up from one day to the next."""
    near, far = _wiggles(time, level, 1), _wiggles(time, level, 2)
    if _correlation(near, time.at(near, 7)) > 0.3:  # a rhythm of weekdays is no noise
        near, far = ((one - time.at(one, 7)) / np.sqrt(2) for one in (near, far))
    sizes = [np.abs(one[np.isfinite(one)]) for one in (near, far)]
    if not sizes[1].size or not sizes[0].size:
        return True
    # Capping the largest fifth, which a wave's shoulders make, leaves 0.68 of a variance.
    daily, two_daily = (np.mean(np.minimum(s, np.quantile(s, 0.8)) ** 2) / 0.68 for s in sizes)
    # Noise of just a count's own size speaks for daily counts, so it must build up more plainly.
    return bool(daily < 0.4 or two_daily > (3 if daily < 1.3 else 1.4) * daily)


def _correlation(one: Array, other: Array) -> float:
    both = np.isfinite(one) & np.isfinite(other)
    if both.sum() < 5:
        return np.nan
    # Clipped, so that one step or backlog cannot decide the matter.
    x, y = (np.clip(v[both], *np.quantile(v[both], [0.05, 0.95])) for v in (one, other))
    spread = x.std() * y.std()
    return float(np.mean((x - x.mean()) * (y - y.mean())) / spread) if spread else np.nan

"""Times of day, and the local day on which a time stamp falls."""

import datetime
import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from testcorr._core.doubts import DataError, Remedy
from testcorr.reading.doubts import report
from testcorr.reading.words.wording import as_text

_CLOCK = re.compile(
    r"(?<!\d)(\d\d?):(\d\d)(?::(\d\d))?(?:\.\d+)? ?([ap]m)?"
    r" ?(z|utc|gmt)? ?(?:([-+]\d\d):?(\d\d)?)?",
    re.IGNORECASE,
)
_DAY = 86_400


def clock_of(text: str) -> tuple[int, int | None]:
    """In seconds, a cell's time of day or 0, and how far its zone is ahead of UTC if it has one."""
    if not (clock := _CLOCK.search(text)):
        return 0, None
    hour, minute, second, half, utc, ahead, ahead_minutes = clock.groups("")
    hours = int(hour) % 12 + 12 * (half.lower() == "pm") if half else int(hour)
    seconds = 3600 * hours + 60 * int(minute) + int(second or 0)
    if not ahead:
        return seconds, 0 if utc else None
    return seconds, 3600 * int(ahead) + 60 * int(ahead[0] + (ahead_minutes or "0"))


def in_zone(stamps: Sequence[Any], days: pd.DatetimeIndex, timezone: str) -> pd.DatetimeIndex:
    """The day in this zone of each stamp, given its day as written. No zone means UTC."""
    seconds, ahead = np.array([clock_of(str(stamp)) for stamp in stamps], dtype=float).T
    timed = (seconds > 0) | np.isfinite(ahead)  # a spreadsheet gives a plain date the time 00:00
    instants = (days + (seconds - np.nan_to_num(ahead)).astype("timedelta64[s]")).tz_localize("UTC")
    try:
        local = instants.tz_convert(timezone).tz_localize(None).normalize()
    except (KeyError, ValueError, TypeError, OSError):
        raise DataError(
            f"The timezone {timezone!r} is not known: give one such as '+01:00' or 'Europe/Rome'."
        ) from None
    return local.where(timed, days)


def query_local_midnights(stamps: Sequence[Any], name: str) -> None:
    """Midnight east of Greenwich, written in UTC, falls on the day before."""
    clocks = {text: clock_of(text) for text in map(as_text, stamps) if _CLOCK.search(text)}
    times = {time or _DAY for time, _ in clocks.values()}
    offsets = {offset for _, offset in clocks.values()}
    # With no zone named, an afternoon is an hour of publication.
    earliest = 10 * 3600 if offsets == {0} else 21 * 3600 if offsets == {None} else _DAY
    if len(clocks) < 2 or not earliest <= min(times) < _DAY or min(times) % 900:
        return
    if not times <= {min(times), min(times) + 3600}:  # summer time moves it by an hour
        return
    ahead = f"+{datetime.datetime.min + datetime.timedelta(seconds=_DAY - min(times)):%H:%M}"
    seen = (
        f"The times in {name!r}, such as {next(t for t in clocks if clocks[t][0])!r}, look like "
        "local midnight written in UTC. If they are, such a date is a day early."
    )
    local = Remedy("take the local day, which is the next", {"timezone": ahead})
    as_written = Remedy("keep the days as written", {"timezone": "UTC"})
    if _DAY in times:  # London's midnight is right in winter, so two days collide in spring
        raise DataError(seen, local, as_written)
    report(seen, local, as_written)

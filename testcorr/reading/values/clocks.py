"""Times of day, and the local day on which a time stamp falls."""

import datetime
import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from testcorr._core.doubts import DataError, ReadingWarning, Remedy
from testcorr.reading.report import report
from testcorr.reading.words.wording import as_text

_CLOCK = re.compile(
    r"(?<!\d)(\d\d?):(\d\d)(?::(\d\d))?(?:\.\d+)? ?([ap]m)?"
    r" ?(z|utc|gmt)? ?(?:([-+]\d\d):?(\d\d)?)?",
    re.IGNORECASE,
)
_DAY = 86_400


def seconds_into_day(text: str) -> int:
    """The time of day that a cell shows, or 0."""
    if not (clock := _CLOCK.search(text)):
        return 0
    hour = int(clock[1]) % 12 + 12 * (clock[4].lower() == "pm") if clock[4] else int(clock[1])
    return 3600 * hour + 60 * int(clock[2]) + int(clock[3] or 0)


def _offset(text: str) -> int | None:
    """The seconds by which a cell's zone is ahead of UTC, if it names one."""
    if not (clock := _CLOCK.search(text)) or not (clock[5] or clock[6]):
        return None
    hours = clock[6] or "+0"
    return 3600 * int(hours) + 60 * int(hours[0] + (clock[7] or "0"))


def in_zone(stamps: Sequence[Any], days: pd.DatetimeIndex, timezone: str) -> pd.DatetimeIndex:
    """The day in this zone of each stamp, given its day as written. No zone means UTC."""
    texts = list(map(str, stamps))
    # A spreadsheet gives every plain date the time 00:00.
    shift = [seconds_into_day(text) - (_offset(text) or 0) for text in texts]
    timed = np.array([bool(s) or _offset(t) is not None for s, t in zip(shift, texts, strict=True)])
    instants = (days + pd.to_timedelta(shift, unit="s")).tz_localize("UTC")
    try:
        local = instants.tz_convert(timezone).tz_localize(None).normalize()
    except (KeyError, ValueError, TypeError, OSError):
        raise DataError(
            f"The timezone {timezone!r} is not known: give one such as '+01:00' or 'Europe/Rome'."
        ) from None
    return local.where(timed, days)


def report_local_midnights(stamps: Sequence[Any], name: str) -> None:
    """Midnight east of Greenwich, written in UTC, falls on the day before."""
    texts = [text for text in map(as_text, stamps[:1000]) if _CLOCK.search(text)]
    times, offsets = set(map(seconds_into_day, texts)), set(map(_offset, texts))
    # Summer time moves it by an hour. With no zone named, an afternoon is an hour of publication.
    earliest = 10 * 3600 if offsets == {0} else 21 * 3600 if offsets == {None} else _DAY
    if len(texts) < 2 or min(times) < earliest or min(times) % 900:
        return
    if times <= {min(times), min(times) + 3600}:
        ahead = f"+{datetime.datetime.min + datetime.timedelta(seconds=_DAY - min(times)):%H:%M}"
        report(
            ReadingWarning(
                f"The times in {name!r}, such as {texts[0]!r}, look like local midnight written in "
                "UTC. If they are, each date was read a day early.",
                Remedy("take the local day, which is the next", {"timezone": ahead}),
                Remedy("keep the days as written", {"timezone": "UTC"}),
            )
        )

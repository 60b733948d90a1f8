"""Which of a line list's results are positive, and which are tests at all."""

from collections.abc import Iterable

import pandas as pd

from testcorr._core.doubts import CountsWarning, DataError, Gravity, Remedy
from testcorr.reading.doubts import ask, report
from testcorr.reading.request import Request
from testcorr.reading.words.outcomes import (
    NEGATIVE,
    NO_RESULT,
    POSITIVE,
    coded,
    meanings_in,
    verdict,
)
from testcorr.reading.words.wording import listed

_MOST_LABELS = 50


class Outcomes:
    """The different results in a column, sorted by what they mean. No message quotes a row."""

    def __init__(self, texts: pd.Series, request: Request) -> None:
        self.name, self.times = str(texts.name), texts.value_counts()
        self.labels = list(map(str, self.times.index))
        meaning = self._meanings(request)
        self.positive, self.negative, self.void, self.unknown = (
            [label for label in meaning if meaning[label] == kind]
            for kind in (POSITIVE, NEGATIVE, NO_RESULT, None)
        )
        self.tests = self.positive + self.negative
        self.stated = bool(request.named("tests"))

    def query(self, filters: list[Remedy]) -> None:
        """Refuse or report what is neither. The filters keep the tests for one thing alone."""
        rows, unknown = self.times.sum(), self.times[self.unknown]
        scattered = len(unknown) > _MOST_LABELS or (unknown == 1).sum() > max(5, rows / 2)
        if scattered and (not self.negative or unknown.sum() > rows / 2):
            raise DataError(
                f"The column {self.name!r} holds {len(self.labels):,} different values, too many "
                "for results.",
                *filters,
                advice="Name the column of results with outcome=.",
            )
        if not self.negative:
            raise self._without_negatives()
        if unknown.sum() > self.times[self.positive].sum() / 20:
            self._ask_about_unknown()
        if others := self.void + self.unknown:
            void, lost = self._quotable(filter(None, self.void)), self.times[others].sum()
            counted = Remedy("count them among the tests", {"tests": self.tests + void})
            report(
                f"The result is neither positive nor negative in {lost:,} of {rows:,} rows: "
                f"{self._tallied(others)}. Such rows count as no test.",
                counted if void and not self.stated else None,
                gravity=Gravity.REMARK if lost < rows / 10 else Gravity.LASTING,
                kind=CountsWarning,
            )

    def _meanings(self, request: Request) -> dict[str, str | None]:
        # Only the commonest are looked up, since a column of names would have a million.
        meaning = dict.fromkeys(self.labels) | {k: verdict(k) for k in self.labels[:5000]}
        codes = {label: coded(label) for label in self.labels[:_MOST_LABELS]}
        # 1 is positive beside 0, but may be either beside 2.
        if NEGATIVE in codes.values() and NEGATIVE not in meaning.values():
            meaning |= {label: meaning[label] or code for label, code in codes.items()}
        if tests := self._named("tests", request):
            meaning = {k: POSITIVE if v == POSITIVE else NO_RESULT for k, v in meaning.items()}
            meaning |= {label: NEGATIVE for label in tests if meaning[label] != POSITIVE}
        if positives := self._named("positives", request):
            # What is no longer positive, as with another virus, was a test all the same.
            meaning = {k: NEGATIVE if v == POSITIVE else v for k, v in meaning.items()}
            meaning |= dict.fromkeys(positives, POSITIVE)
            rest = [label for label in meaning if meaning[label] is None]
            if len(rest) == 1 and NEGATIVE not in meaning.values():
                meaning[rest[0]] = NEGATIVE
        return meaning

    def _named(self, role: str, request: Request) -> list[str]:
        wanted = {label.casefold() for label in request.named(role)}
        if absent := wanted - set(map(str.casefold, self.labels)):
            raise DataError(
                f"No row has the result {listed(absent)} in the column {self.name!r}, which holds "
                f"{self._tallied(self.labels)}.",
                Remedy("let the results be recognised", {role: None}),
            )
        return [label for label in self.labels if label.casefold() in wanted]

    def _ask_about_unknown(self) -> None:
        labels = self._quotable(self.unknown) if len(self.unknown) <= 20 else []
        tests, them = self.tests + labels, listed(labels, 3)
        ways = (
            [Remedy("leave out the other results", {"tests": self.tests})] if self.positive else []
        )
        if labels:
            ways += [Remedy(f"count {them} as negative", {"tests": tests})] if self.positive else []
            found = Remedy(
                f"count {them} as positive", {"positives": self.positive + labels, "tests": tests}
            )
            # Where positives have a word already, another is likelier to be a test that failed.
            likeliest = all(POSITIVE in meanings_in(label) for label in labels)
            ways.insert(0 if likeliest else len(ways), found)
        ask(
            f"The column {self.name!r} holds results that are not understood, and were left out: "
            f"{self._tallied(self.unknown)}.",
            *ways,
            about=[self.name],
            claim="other results are no tests",
        )

    def _without_negatives(self) -> DataError:
        seen = (
            f"The column {self.name!r} holds {self._tallied(self.labels)}, and no result that is "
            "known to be negative."
        )
        if not self.unknown:
            return DataError(f"{seen} A list of cases alone cannot give the number of tests.")
        few = self._quotable(self.unknown) if len(self.unknown) <= 3 else []
        if self.positive:
            ways = [Remedy(f"count {k!r} as negative", {"tests": [*self.positive, k]}) for k in few]
        else:  # the commonest result is the likeliest to be the negative one
            pairs = [(one, few[0]) for one in few[1:]] + (
                [(few[0], few[1])] if len(few) == 2 else []
            )
            does = "count {!r} as positive and {!r} as negative"
            ways = [Remedy(does.format(*p), {"positives": p[0], "tests": list(p)}) for p in pairs]
        return DataError(
            seen, *ways, advice="" if ways else "Name the results with positives= and tests=."
        )

    def _quotable(self, labels: Iterable[str]) -> list[str]:
        """A remark that stands in one row alone may say who the person is."""
        recurring = set(self.times.index[self.times > 1])
        return [k for k in labels if k in recurring or (len(k.split()) <= 2 and verdict(k))]

    def _tallied(self, labels: list[str]) -> str:
        times = self.times[self.times.index.isin(labels)]
        quoted = self._quotable(times.index[:_MOST_LABELS])[:8]
        parts = [f"{listed([label]) if label else 'blank'} ({times[label]:,})" for label in quoted]
        rest = times.sum() - times[quoted].sum()
        return ", ".join([*parts, f"others ({rest:,})"] if rest else parts)

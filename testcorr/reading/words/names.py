"""The usual names of columns.

A name is usual for a role when it has one of the role's words and nothing else but filler:
"New positive tests" is, but "Positive rate" and "Cases per 100,000" are not.
"""

import functools
import re
from collections.abc import Sequence

from testcorr._core.doubts import DataError
from testcorr.reading.words import vocabulary as v
from testcorr.reading.words.wording import as_text, listed, without_accents

# For each role, the words and the filler of a first choice, and then of a second.
_USUAL = {
    "date": [
        (v.DATE, v.DATE_FILLER),
        (
            f"{v.PERIOD} {v.QUARTER} {v.HALF}",
            f"{v.DATE_FILLER} {v.DATE} {v.FISCAL} {v.ENDING} beginning time",
        ),
        (f"{v.YEAR} {v.FISCAL}", "calendar report reporting"),
    ],
    "positives": [
        (v.POSITIVE, v.TEST),
        (v.POSITIVE, f"{v.TEST} {v.KINDS}"),
        ("detected detections nachweise", v.TEST),
    ],
    "tests": [(v.TEST, "done performed"), (v.TEST, f"done performed {v.KINDS}")],
    "place": [(v.PLACE, "name navn geo")],
    "negatives": [(v.NEGATIVE, f"{v.TEST} result results"), ("not", f"detected {v.TEST}")],
    "labels": [(v.LABELS, f"{v.TEST} name type")],
    "target": [(v.TARGET, "name test")],
    "value": [(v.VALUE, "obs metric")],
}


def simplified(name: str) -> str:
    """A name in the form in which names are compared."""
    return as_text(name).casefold()


@functools.lru_cache(maxsize=20_000)
def words_of(name: str) -> frozenset[str]:
    """The words of a name such as ``NewPositive`` or ``tests_done``; % counts as one."""
    name = name.replace("PCR", " pcr ")
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", " ", name)
    return frozenset(re.findall(r"[^\W_]+|[%‰/]", without_accents(spaced)))


def speaks_of(words: str, name: str) -> bool:
    """Whether the name has one of these words, which stand between spaces."""
    return not words_of(name).isdisjoint(words.split())


#: The people who are ill at one time.
is_stock = functools.partial(speaks_of, v.STOCK)
#: Dates that start their period.
says_start = functools.partial(speaks_of, v.START)


def usual_names(role: str, names: Sequence[str]) -> list[str]:
    """Those of the names that are usual for the role."""
    if role != "date":  # "Test date" has no more words than "Tests to date"
        names = [name for name in names if "date" not in words_of(name) or "to" in words_of(name)]
    for words, allowed in _choices(role):
        if fits := [name for name in names if words_of(name) <= allowed and words_of(name) & words]:
            return fits
    return []


@functools.cache
def _choices(role: str) -> list[tuple[set[str], set[str]]]:
    """For each choice, the role's own words, and those with the filler."""
    return [
        (set(own.split()), set(f"{own} {v.FILLER} {more}".split())) for own, more in _USUAL[role]
    ]


def likely_names(role: str, names: Sequence[str]) -> list[str]:
    """Names that speak of the positives or the tests among other things: to offer, not to take."""

    def likeliest(name: str) -> str:
        text = simplified(name).replace("_", " ")
        if is_rate(name) or is_negative(name) or is_personal(name) or is_deaths(name):
            return ""
        if speaks_of(
            f"{v.POSITIVE} detections notifications numerator", name
        ) or v.POSITIVE_STEM.search(text):
            return "positives"
        return "tests" if speaks_of(v.TEST, name) or v.TEST_STEM.search(text) else ""

    return [name for name in names if likeliest(name) == role and not usual_names("date", [name])]


def is_usual(name: str) -> bool:
    """Whether the name is usual for any role."""
    return any(usual_names(role, [name]) for role in ("date", "positives", "tests", "place"))


def names_a_count(name: str) -> bool:
    """Whether the name is usual for positives, negatives or tests."""
    return any(usual_names(role, [name]) for role in ("positives", "negatives", "tests"))


def is_rate(name: str) -> bool:
    """Whether the name is that of a rate or an average, and so not of a count."""
    return speaks_of(v.RATE, name) or bool(v.SEVERAL_DAYS.search(name) or _positivity_words(name))


def positivities(names: Sequence[str]) -> list[str]:
    """Those of the names that are usual for one period's share of positive tests."""
    allowed = set(f"{v.FILLER} {v.TEST} {v.POSITIVE} {v.SHARE}".split())
    return [
        name
        for name in names
        if words_of(name) <= allowed | _positivity_words(name)
        if _positivity_words(name)
        or (speaks_of(v.SHARE, name) and any(word.startswith("pos") for word in words_of(name)))
    ]


def _positivity_words(name: str) -> set[str]:
    return set(filter(v.POSITIVITY.fullmatch, words_of(name)))


def other_outcomes(names: Sequence[str]) -> list[str]:
    """The one column of negatives, and any of unclear results: with positives, all the tests."""
    negatives = usual_names("negatives", names)
    return negatives + list(filter(is_minor_outcome, names)) if len(negatives) == 1 else []


def is_minor_outcome(name: str) -> bool:
    """Whether the name is that of results that are neither positive nor negative."""
    return speaks_of(v.MINOR_OUTCOME, name) and not (is_rate(name) or is_running_total(name))


def is_negative(name: str) -> bool:
    """Whether the name is that of negative results, and not of these with the positive ones."""
    text = simplified(name).replace("_", " ")
    negative = speaks_of(v.NEGATIVE, name) or {"not", "detected"} <= words_of(name)
    positive = speaks_of(v.POSITIVE, name) or v.POSITIVE_STEM.search(text)
    return bool(negative or v.NEGATIVE_STEM.search(text)) and not positive


def is_antigen(name: str) -> bool:
    """Whether the name speaks of antigen tests."""
    return bool(v.ANTIGEN.search(" ".join(words_of(name))))


def antigen_columns(role: str, names: Sequence[str]) -> list[str]:
    """The names of counts of antigen tests, or of their positives."""
    return [
        name
        for name in filter(is_antigen, names)
        if not (is_rate(name) or is_running_total(name) or is_negative(name))
        and speaks_of(v.POSITIVE, name) == (role == "positives")
    ]


def is_deaths(name: str) -> bool:
    """Whether the name is that of a count of deaths."""
    return speaks_of(v.DEATHS, name) and not is_rate(name)


def is_running_total(name: str) -> bool:
    """Whether the name is that of a running total."""
    spelled_out = re.search(r"[ck]umul|to[ _]?date|so[ _]?far", name.lower())
    return speaks_of("cum ytd", name) or bool(spelled_out)


def is_personal(name: str) -> bool:
    """Whether the name is that of an identifier, an age or the like, which no sum can use."""
    return speaks_of(v.PERSONAL, name) and not speaks_of(f"{v.POSITIVE} count tests", name)


def is_version(name: str) -> bool:
    """Whether the name is that of the issue in which a row was published."""
    return speaks_of(v.VERSION, name) or {"as", "of"} <= words_of(name)


def says_end(name: str) -> bool:
    """Whether the name hints that its dates end a period."""
    return {"w", "e"} <= words_of(name) or speaks_of(v.END, name)


def is_part(part: str, name: str) -> bool:
    """Whether the name speaks of a year, a half, a quarter, a month, a week or a day."""
    return speaks_of(v.DATE_PARTS[part], name)


def is_year(name: str) -> bool:
    """Whether the name is that of a year, and of nothing shorter."""
    return is_part("year", name) and not any(is_part(p, name) for p in ("week", "month", "quarter"))


def date_parts(names: Sequence[str]) -> list[str]:
    """The columns that make a date between them: a year, and a part of that year."""
    short = [name for name in names if len(words_of(name)) <= 2]
    found = {part: [name for name in short if is_part(part, name)] for part in v.DATE_PARTS}
    found["year"] = list(filter(is_year, short)) or [n for n in short if speaks_of(v.FISCAL, n)]
    for parts in (["month", "day"], ["week"], ["month"], ["quarter"], ["half"]):
        columns = [found[part][0] for part in ["year", *parts] if len(found[part]) == 1]
        if len(set(columns)) == len(parts) + 1:
            return columns
    return []


def has_named(wanted: object, names: Sequence[str]) -> bool:
    """Whether a column has this name, whatever its case or padding."""
    return as_text(wanted).casefold() in map(simplified, names)


def find_named(argument: str, wanted: object, names: Sequence[str]) -> str:
    """The column that the user means, whatever its case or padding."""
    text = as_text(wanted)
    fits = [n for n in names if n == text] or [n for n in names if simplified(n) == text.casefold()]
    if len(fits) != 1:
        raise DataError(
            f"The column {text!r} was asked for, but the file has "
            f"{'more than one such' if fits else 'no such'} column. "
            f"Choose from {listed(fits or names, 60)}.",
            advice=f"Correct {argument}=.",
        )
    return fits[0]

"""Read as a user would who takes the first remedy that each doubt offers."""

import re
import warnings

from testcorr import DataError, DataWarning, read_counts

_PYTHON = re.compile(r"\w=|\w\(|\[|\{|\b(counts|pandas)\.\w|\b(DataFrame|read_\w+|to_weeks)\b")


def assert_plain(doubt):
    """What was seen, and what a remedy does, must suit someone with no Python."""
    for text in [doubt.seen, *(remedy.does for remedy in doubt.remedies)]:
        assert not _PYTHON.search(re.sub(r"(?<!\w)'[^']*'", "", text)), text


def read_with_doubts(source, read=read_counts, **options):
    """The table or None, and each warning or else the refusal."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", DataWarning)
        try:
            table = read(source, **options)
            doubts = [w.message for w in caught if isinstance(w.message, DataWarning)]
        except DataError as refusal:
            table, doubts = None, [refusal]
    for doubt in doubts:
        assert_plain(doubt)
    return table, doubts


def read_and_listen(source, **options):
    """The table, and the text of each warning."""
    table, doubts = read_with_doubts(source, **options)
    assert table is not None, doubts[0]
    return table, list(map(str, doubts))


def offered(source, **options):
    """The options of each remedy of the first doubt."""
    return [dict(remedy.options) for remedy in read_with_doubts(source, **options)[1][0].remedies]


def following_advice(source, **options):
    """Take the first remedy of the first doubt until none is left, and return that table."""
    for _ in range(4):
        table, doubts = read_with_doubts(source, **options)
        mends = [r for doubt in doubts[:1] for r in doubt.remedies if "confirm" not in r.options]
        if not mends:
            assert table is not None, f"no way forward: {doubts[0]}"
            return table
        options |= mends[0].options
    raise AssertionError(f"the advice goes round in a circle: {doubts[0]}")

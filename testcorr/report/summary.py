"""The report as plain text, for a terminal."""

import textwrap
from collections.abc import Callable

from testcorr._core.doubts import DataWarning, Remedy
from testcorr.report import words
from testcorr.report.contents import Contents
from testcorr.report.options import READING

_WIDTH = 79


def text(report: Contents, say: Callable[[Remedy], str] = str) -> str:
    """The answers and the gravest doubts. ``say`` words a remedy."""
    blocks = [wrapped(report.title)]
    for answer in report.answers:
        lines = [wrapped(f"{answer.question} {answer.headline}"), wrapped(answer.reasons, "  ")]
        blocks += ["\n".join(filter(None, lines))]
    blocks += [wrapped(report.what_was_read)]
    if report.left_out:
        blocks += ["\n".join(["Left out", *(wrapped(line, "- ") for line in report.left_out)])]
    if report.gravest:
        lines = [
            wrapped(" ".join([words.plain(d.seen), *map(say, remedies(d))]), "- ")
            for d in report.gravest
        ]
        if more := len(report.warnings) - len(lines):
            lines += [f"- The full report has {words.count(more, 'lesser doubt')}."]
        blocks += ["\n".join(["Doubts", *lines])]
    return "\n\n".join(blocks)


def remedies(doubt: DataWarning) -> list[Remedy]:
    """Those that ``assess`` can take. A method may also offer options that are only its own."""
    return [remedy for remedy in doubt.remedies if remedy.options.keys() <= READING.keys()]


def wrapped(paragraph: str, start: str = "") -> str:
    """Lines that fit a terminal, with a flag never parted at its hyphen."""
    return textwrap.fill(
        words.harmless(paragraph),
        _WIDTH,
        initial_indent=start,
        subsequent_indent=" " * len(start),
        break_on_hyphens=False,
        break_long_words=False,
    )

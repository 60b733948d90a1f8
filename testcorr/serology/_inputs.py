"""The three shares behind a survey, checked: its positives, and its test's two accuracies."""

from typing import Any, NamedTuple, TypeAlias

import numpy as np

from testcorr._core import checks
from testcorr._core.checks import Values
from testcorr._core.doubts import ContradictionWarning, warn

#: A known share, or the counts ``(right, checked)`` of a validation.
Accuracy: TypeAlias = float | tuple[int, int]


class Share(NamedTuple):
    """A share, with the numbers for and against it if it was counted."""

    value: float
    counted: tuple[float, float] | None = None

    def draw(self, generator: np.random.Generator, size: int) -> Values:
        """What the share may really be."""
        if self.counted is None:
            return self.value
        return generator.beta(self.counted[0] + 1, self.counted[1] + 1, size)


def check_survey(
    positives: int, tested: int, sensitivity: Accuracy, specificity: Accuracy, design_effect: float
) -> tuple[Share, Share, Share]:
    """The share positive, the sensitivity and the specificity."""
    effect = checks.single("design_effect", checks.positive("design_effect", design_effect))
    q = _counted("positives", positives, "tested", tested, effect)
    se, sp = _accuracy("sensitivity", sensitivity), _accuracy("specificity", specificity)
    _check_test(q.value, se.value, sp.value)
    return q, se, sp


def _counted(name: str, count: Any, total_name: str, total: Any, effect: float = 1) -> Share:
    y, n = checks.whole(name, count, at_least=0), checks.whole(total_name, total)
    checks.require(name, y, y <= n, f"is more than {total_name} = {n}: pass the smaller first.")
    return Share(y / n, (y / effect, (n - y) / effect))


def _accuracy(name: str, given: Any) -> Share:
    values = checks.non_negative(name, given).ravel()
    if len(values) == 1:
        return Share(checks.single(name, checks.share(name, values)))
    if len(values) != 2 or (values % 1).any():
        raise ValueError(
            f"{name} = {given!r:.60} is neither one share nor two counts: pass a share such as "
            "0.84, or the samples that a validation got right and checked, such as (103, 122)."
        )
    return _counted(f"{name}'s right", values[0], "its checked", values[1])


def _check_test(positive: float, sensitivity: float, specificity: float) -> None:
    if sensitivity + specificity <= 1:
        raise ValueError(
            f"sensitivity = {sensitivity:.3g} and specificity = {specificity:.3g} add up to 1 or "
            "less, so the test is no better than a coin. Pass how often it is right, not wrong."
        )
    if positive < 1 - specificity - 1e-12:
        seen = (
            f"Only {positive:.2%} were positive, but this test gives {1 - specificity:.2%} even if "
            "nobody was infected. The estimate is set to 0: either infection is too rare for the "
            "test to measure, or its specificity is higher than stated."
        )
        warn(ContradictionWarning(seen))
    if positive > sensitivity:
        seen = (
            f"{positive:.2%} were positive, but this test gives only {sensitivity:.2%} even if "
            "everyone was infected. The estimate is set to 1: either nearly everyone was, or the "
            "test's sensitivity is higher than stated."
        )
        warn(ContradictionWarning(seen))

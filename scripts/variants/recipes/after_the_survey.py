"""Assignment 5: another simulated year, and other ways to anchor, to try and to score."""

from dataclasses import dataclass

import numpy as np

from testcorr import simulated
from variants.draft import Draft, needs
from variants.solving import Reader
from variants.wording import WORDS, about, listed, one_of

# How the anchor's weeks are pooled: in the solution, and for the hidden scales of 250, 250 and 500.
MEANS = {
    "mean": ("scales.mean()", "1000 / 3"),
    "geometric mean": ("np.exp(np.log(scales).mean())", "250 * 2 ** (1 / 3)"),
}
SLIPS = {
    1: {
        "per day": ("7 * ", ""),
        "every day that it lasts": (" / duration", ""),
        "These are shares": (" * population", ""),
    },
    2: {
        "tests are missing": ("** exponent", "** 0"),
        "sign is wrong": ('] / counts["tests"]', '] * counts["tests"]'),
    },
    3: {"upside down": ("np.array(ratios)", "1 / np.array(ratios)")},
    4: {"too low misses too": ("np.maximum(ratios, 1 / ratios)", "ratios")},
    5: {
        "above the band": ("* outside", "* 0"),
        "below the band": ("* outside", "* 0"),
        "20 here": ("(1 - share)", "share"),
    },
}


@dataclass(frozen=True)
class Settings:
    seed: int = 0
    added: float = 0
    mean: str = ""
    width: int = 4
    base: float = np.e


def draw(rng: np.random.Generator) -> Settings:
    while True:
        seed = int(rng.integers(10_000, 1_000_000))
        country = simulated.country(rng=seed)
        cases, admissions = (
            weekly.iloc[-1] / weekly.iloc[22:26].mean()
            for weekly in (country.counts["positives"], country.admissions)
        )
        if cases < 0.6 and admissions > 1.2:
            added = one_of(rng, 0.02, 0.03, 0.04, 0.05)
            return Settings(seed, added, one_of(rng, *MEANS), one_of(rng, 2, 3), one_of(rng, 2, 10))


def rewrite(draft: Draft, s: Settings) -> None:
    draft.edit("given_02", {"rng=0": f"rng={s.seed}"})

    draft.also_ask(
        "given_03",
        f"The survey leaves out care homes and hospitals. Add {s.added:.0%} to each week's "
        "infections for them.",
    )
    draft.edit("code_1", {"/ duration": f"/ duration * {1 + s.added}"})
    draft.edit(
        "task_1", {"[15_000, 45_000, 3750]": f"{1 + s.added} * np.array([15_000, 45_000, 3750])"}
    )

    pooled, scale = MEANS[s.mean]
    draft.edit(
        "given_04",
        {
            "Scale the signal so that its **sum** over those weeks equals the anchor's sum": (
                "Each of "
                "those weeks has its own scale, its infections over its signal. Multiply the "
                f"signal by the **{s.mean}** of those scales"
            ),
        },
    )
    draft.edit(
        "code_2",
        {
            "return signal * anchor.sum() / signal.loc[anchor.index].sum()": (
                f"scales = anchor / signal.loc[anchor.index]\n    return signal * {pooled}"
            )
        },
    )
    draft.edit("task_2", {"[900, 3000, 1800, 1200, 300]": f"np.array([3, 10, 6, 4, 1]) * {scale}"})

    weeks = WORDS[s.width]
    draft.edit("given_08", {"on four weeks": f"on {weeks} weeks", "of the four": f"of the {weeks}"})
    draft.edit(
        "code_3",
        {
            "four weeks": f"{weeks} weeks",
            "- 3": f"- {s.width - 1}",
            "+ 3": f"+ {s.width - 1}",
            "+ 4": f"+ {s.width}",
        },
    )
    own = "found / (weeks['positives'] / weeks['tests'] ** 0.8)[found.index]".replace("'", '"')
    rolled = (
        f"scales.rolling({s.width}).mean()"
        if s.mean == "mean"
        else f"np.exp(np.log(scales).rolling({s.width}).mean())"
    )
    draft.edit(
        "task_3",
        {
            'len(answer) == 2, "Seven surveyed weeks allow two': (
                f'len(answer) == {6 - s.width}, "Seven surveyed weeks allow {WORDS[6 - s.width]}'
            ),
            "    from testcorr import anchoring\n\n": "",
            'trials = anchoring.trial(weeks["positives"] / weeks["tests"] ** 0.8, found, '
            "horizons=3)": (f"scales = {own}"),
            'trials["estimate"] / trials["survey"]': f"({rolled}.shift(3) / scales).dropna()",
        },
    )

    draft.edit(
        "given_09",
        {
            "by `np.quantile` as it comes.": (
                "by `np.quantile`. To be cautious, do not interpolate between two misses: take "
                "the higher."
            )
        },
    )
    draft.edit("code_4", {"share)\n": 'share, method="higher")\n'})
    draft.edit("task_4", {"0.75)": "0.6)", "(0.9, 3), (0.5, 1.6)": "(0.85, 3), (0.42, 1.6)"})

    draft.edit(
        "given_10",
        {"natural logarithms": f"logarithms to the base {s.base}", "\\ln(": f"\\log_{{{s.base}}}("},
    )
    draft.edit("code_5", {"np.log(": f"np.log{s.base}("})
    draft.edit("task_5", {"answer, wanted)": f"answer, wanted / np.log({s.base}))"})


def quoted(out: Reader, s: Settings) -> list[str]:
    [spring], [autumn] = (out(cell, "Tests fell") for cell in ("work_1", "work_4"))
    before, after = (out(cell, "That implies").item() for cell in ("work_1", "work_4"))
    (_, trials, factors), flat = out("work_2", "b =").T, out("work_2", "No counts").item()
    [(admissions, _, own)], [(lower, estimate, upper)] = (out("work_3", start) for start in "AF")
    (_, own_held, own_score), (_, held, score), (_, wide_held, wide_score) = out("work_4", "b =")
    [(flat_held, flat_score)], june = out("work_4", "No counts"), out("given_06", "June").item()
    needs(
        factors.argmin() == 1, factors[1] < flat, spring[2] < spring[1], before < 0.3, after > 0.6
    )
    needs(
        0.6 < estimate / june < 1.6,
        admissions > june,
        own_held < 25,
        wide_score > score,
        flat_held > 70,
    )
    return [
        "fell {}-fold, while the fraction identified fell only from {:.0f}% to {:.0f}%".format(
            *spring
        ),
        "fell {}-fold and the fraction identified from {:.0f}% to {:.0f}%".format(*autumn),
        f"gives $b = {before:.2f}$",
        f"so $b = {after:.2f}$",
        f"there are {trials[0]:.0f} trials, and the factors are {listed(factors, '.2f')}, "
        f"against {flat:.2f}",
        f"gives {about(estimate)}, and a band from {about(lower)} to {about(upper, 3)}",
        f"Admissions give {about(admissions)}, and $b = 0.15$ gives {about(own)}",
        f"June had about {about(june)} infections",
        f"in {own_held:.0f}% of the countries, with a mean score of {own_score:.0f}",
        f"in {held:.0f}%, and scores {score:.2f}",
        f"in {wide_held:.0f}%, but is so wide that it scores {wide_score:.2f}",
        f"in {flat_held:.0f}%, and scores {flat_score:.2f}",
    ]

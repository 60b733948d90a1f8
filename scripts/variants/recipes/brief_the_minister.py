"""Assignment 6: another simulated country, and an allowance or a new form in every task."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from testcorr.coursework import scarce_country
from variants.draft import Draft, needs
from variants.solving import Reader
from variants.wording import about, listed, one_of

# What adjusted_change returns: in words, from a factor, and back to one.
FORMS = [
    (
        "as a percentage: 0 for no change, and 50 for a factor of 1.5",
        "100 * ({} - 1)",
        "(1 + {} / 100)",
    ),
    (
        "as a number of doublings, which is the factor's logarithm to the base 2",
        "np.log2({})",
        "2 ** {}",
    ),
]
SLIPS = {
    1: {
        "tests are missing": ("** exponent", "** 0"),
        "sign is wrong": ('] / counts["tests"]', '] * counts["tests"]'),
        "one week back": ("-1 - weeks", "-weeks"),
    },
    2: {
        "square root": ("np.sqrt", "float"),
        "exponent is missing": (" + doubt", ""),
        "themselves is missing": (" + chance", ""),
        "natural logarithm": ("np.log(", "np.log10("),
    },
    3: {"per day": (" / 7", ""), "missed infections alone": ("(tau + half)", "half")},
    4: {
        "not had time": ("[: len(cases)]", ""),
        "upside down": ("cases.sum() / known", "known / cases.sum()"),
        "wrong way round": ("cases, delay)[", "cases, delay[::-1])["),
    },
    5: {"stretches the error": ("tested) / gain", "tested)")},
}


@dataclass(frozen=True)
class Settings:
    seed: int = 0
    form: int = 0
    level: float = 0.9
    routine: float = 0
    registered: float = 1
    clustering: float = 1


def draw(rng: np.random.Generator) -> Settings:
    while True:
        seed = int(rng.integers(10_000, 1_000_000))
        country = scarce_country(rng=seed)
        cases = country.counts["positives"]
        if (
            cases.iloc[-1] > 1.4 * cases.iloc[-5]
            and 0.1 < country.truth.sum() / country.population < 0.4
        ):
            return Settings(
                seed,
                form=int(rng.integers(len(FORMS))),
                level=one_of(rng, 0.8, 0.85, 0.95),
                routine=one_of(rng, 0.05, 0.1, 0.15, 0.2),
                registered=one_of(rng, 0.75, 0.8, 0.85, 0.9),
                clustering=one_of(rng, 1.2, 1.3, 1.5, 1.6),
            )


def rewrite(draft: Draft, s: Settings) -> None:
    draft.edit("given_02", {"rng=0": f"rng={s.seed}"})

    words, onto, back = FORMS[s.form]
    draft.edit(
        "given_03",
        {
            "Return the factor by": "Find the factor by",
            "A factor of 1 means no change.": (
                f"Return it {words}. Later you will need the factor itself."
            ),
        },
    )
    ratio = "index.iloc[-1] / index.iloc[-1 - weeks]"
    draft.edit(
        "code_1",
        {
            ratio: onto.format(ratio),
            "The last week's index, over that of": "The change in the index since",
        },
    )
    draft.edit("task_1", {"he factor": "he change", "b), wanted)": f"b), {onto.format('wanted')})"})
    for label, exponent in [("code_2", "exponent"), ("work_1", "0.55")]:
        call = f"adjusted_change(counts, weeks, {exponent})"
        draft.edit(label, {call: back.format(call)})

    quantile = f"{ndtri((1 + s.level) / 2):.3f}"
    draft.edit(
        "given_04",
        {
            "the 90% band": f"the {s.level:.0%} band, which is what this ministry uses",
            "1.645": quantile,
        },
    )
    draft.edit("code_2", {"1.645": quantile})
    draft.edit("task_2", {"exponent=b)": f"exponent=b, level={s.level})"})

    rest = round(1 - s.routine, 2)
    draft.also_ask(
        "given_06",
        f"Of the tests, {s.routine:.0%} go to travellers, and find nobody. Leave them out of "
        "$\\tau$.",
    )
    draft.edit("code_3", {"tau = ": f"tau = {rest} * "})
    draft.edit("task_3", {"people * 7": f"people * 7 / {rest}"})

    draft.also_ask(
        "given_07",
        f"The registry believes that it records {s.registered:.0%} of deaths. Allow for the "
        "others.",
    )
    draft.edit(
        "given_08",
        {
            "admits that it misses some deaths, but cannot say how many": (
                "has never checked the share of deaths that it believes it records"
            )
        },
    )
    draft.edit("code_4", {"/ fatality": f"/ {s.registered} / fatality"})
    draft.edit("task_4", {"died.sum() /": f"died.sum() / {s.registered} /"})

    draft.also_ask(
        "given_10",
        "People are sampled in groups, who tend to be alike. Multiply the variance, which is "
        f"SE squared, by {s.clustering} to allow for that.",
    )
    draft.edit("code_5", {"np.sqrt(q": f"np.sqrt({s.clustering} * q"})
    draft.edit(
        "task_5", {"(*inputs), wanted)": f"(*inputs), wanted * np.sqrt([1, {s.clustering}]))"}
    )


def quoted(out: Reader, s: Settings) -> list[str]:
    month, fortnight = out("work_1")
    (curve, curve_share), (deaths, deaths_share) = out("given_09", "By")
    errors, [(lower, estimate, upper)] = out("work_2")[:, 0], out("work_3")
    [(verdicts, right)], misses = out("work_4", "Verdicts"), out("work_4", "[a-z]")
    guess, by_curve, by_deaths, donors, rapid, laboratory = misses[:, 0]
    needs(month[2] > 1.5, 0.7 < fortnight[2] < 1.3)
    needs(1 not in (*month[4:], *fortnight[4:]), errors.argmax() == 2, verdicts < 50)
    needs(laboratory < rapid < guess, laboratory < donors < guess)
    said = [_verdict(*row[4:]) for row in (month, fortnight)]
    replies = {
        "growing": "But testing is not the whole story, so the officials are wrong.",
        "shrinking": "The latest weeks even show a fall, so the opposition is wrong.",
        "cannot tell": (
            "The latest weeks prove neither side right, which does not show that infections are "
            "steady."
        ),
    }
    change = (
        "ver {} weeks, cases changed by a factor of {:.2f} and tests by {:.2f}, which leaves "
        '{:.2f} ({:.2f} to {:.2f}): "{}"'
    )
    return [
        "o" + change.format("four", *month[1:], said[0]),
        "O" + change.format("two", *fortnight[1:], said[1]),
        replies[said[1]],
        f"the curve gives {about(curve)} ({curve_share:.1f}% of the people), and the deaths give "
        f"{about(deaths)} ({deaths_share:.1f}%)",
        f"the standard errors are {listed(errors, '.1f')} points, in the table's order",
        f'The band for two weeks says "{said[1]}".',
        f"The laboratory's survey gives {about(estimate)}, and a band from {about(lower)} to "
        f"{about(upper)}",
        f"It finds {estimate / curve:.1f} times the curve's total, and "
        f"{estimate / deaths:.1f} times that of the deaths.",
        "For the donors, the rapid test and the laboratory, nine misses in ten lie within "
        f"{listed(misses[3:, 1], '.2f')}.",
        f"the guess typically misses by {guess:.2f}. All three surveys beat it. The curve "
        f"({by_curve:.2f}) does{' not' * int(by_curve >= guess)}, and the deaths ({by_deaths:.2f}) "
        f"do{' not' * int(by_deaths >= guess)}.",
        f"There were only {verdicts:.0f} verdicts, of which {right:.0f} were right.",
    ]


def _verdict(lower: float, upper: float) -> str:
    return "growing" if lower > 1 else "shrinking" if upper < 1 else "cannot tell"

"""Assignment 2: another region and other offers, and swabs that spoil or come too early."""

import math
from dataclasses import dataclass

import numpy as np

from variants.draft import Draft, needs
from variants.solving import Reader
from variants.wording import about, listed, one_of, percents

# What by_matrix returns as well: in words, in the solution, and by the library.
THIRDS = [
    (
        "the mean days that a new infection spends in the states that transmit",
        "sum(days[state] for state in transmission)",
        'model.time_in()["Y"] + model.time_in()["Z"]',
    ),
    (
        "the mean days from infection until a state that no arrow leaves",
        "sum(days.values())",
        'sum(model.time_in()[state] for state in "XYZ")',
    ),
]
SLIPS = {
    1: {"per week": (" / 7", ""), "over everyone": (" * (1 - never)", "")},
    2: {"1 / delay": ("1 / delay", "delay"), "is still identified": ('("w", "Rp")', '("w", "Rn")')},
    3: {"share missed": ("return 1 - ", "return "), "are missing": ("never + (1 - never) * ", "")},
    5: {"share missed": ("1 - missed", "missed"), "1/K": ("1 - missed", "1 / (1 - missed)")},
}


@dataclass(frozen=True)
class Settings:
    tests: int = 350_000
    more_tests: int = 420_000
    never: float = 0.3
    after_outreach: float = 0.1
    delay: float = 2.0
    beta: float = 0.4
    spoiled: float = 0
    early: float = 1
    third: int = 0


def draw(rng: np.random.Generator) -> Settings:
    tests = one_of(rng, 280_000, 300_000, 320_000, 380_000, 400_000, 450_000)
    return Settings(
        tests,
        tests + one_of(rng, 60_000, 70_000, 80_000),
        never=one_of(rng, 0.2, 0.24, 0.28, 0.32, 0.36),
        after_outreach=one_of(rng, 0.05, 0.08, 0.12),
        delay=one_of(rng, 2.5, 3.0, 3.5),
        beta=one_of(rng, 0.36, 0.38, 0.42, 0.44),
        spoiled=one_of(rng, 0.04, 0.05, 0.08, 0.1, 0.12),
        early=one_of(rng, 0.25, 0.4, 0.5, 0.6, 0.75),
        third=int(rng.integers(len(THIRDS))),
    )


def rewrite(draft: Draft, s: Settings) -> None:
    draft.everywhere(
        {
            "350,000": f"{s.tests:,}",
            "350_000": f"{s.tests:_}",
            "420,000": f"{s.more_tests:,}",
            "420_000": f"{s.more_tests:_}",
            "from 30% to 10%": f"from {s.never:.0%} to {s.after_outreach:.0%}",
            "in place of two days": f"in place of {s.delay:g} days",
            "$f = 0.3$": f"$f = {s.never}$",
            '"never": 0.3, "delay": 2.0': f'"never": {s.never}, "delay": {s.delay}',
            '"never": 0.1': f'"never": {s.after_outreach}',
            "beta=0.4,": f"beta={s.beta},",
            r"\beta = 0.4": rf"\beta = {s.beta}",
        }
    )
    kept = round(1 - s.spoiled, 2)
    draft.also_ask(
        "given_03",
        f"Of the swabs, {s.spoiled:.0%} spoil on their way to the laboratory. Count only the rest.",
    )
    draft.edit("code_1", {"return tests_a_week": f"return {kept} * tests_a_week"})
    draft.edit("task_1", {"inputs), wanted)": f"inputs), {kept} * wanted)"})
    _with_early_swabs(draft, s.early)

    draft.edit(
        "given_09",
        {
            "as a NumPy array, with rows and columns in the order of": (
                "as a pandas DataFrame, with rows and columns named after"
            )
        },
    )
    draft.edit("code_4", {"return V": "return pd.DataFrame(V, states, states)"})
    draft.also_check(
        "task_4",
        'require(isinstance(answer, pd.DataFrame), "Return a DataFrame, so that the states show.")',
        'require([*answer.index, *answer.columns] == ["E", "I"] * 2, "Name its rows and columns.")',
    )

    meaning, solution, library = THIRDS[s.third]
    draft.edit(
        "given_10",
        {
            r"the pair $(K, \mathcal{R}_0)$.": (
                rf"three numbers: $K$, $\mathcal{{R}}_0$, and {meaning}."
            )
        },
    )
    draft.edit(
        "code_5",
        {
            "identified and the reproduction number": (
                "identified, the reproduction number and the mean days"
            ),
            "transmission.items())": f"transmission.items()), {solution}",
        },
    )
    draft.edit(
        "task_5",
        {"he pair": "he answer", "reproduction_number()": f"reproduction_number(), {library}"},
    )
    draft.edit("work_3", {"K, R0 = ": "K, R0, _ = "})

    draft.edit(
        "given_11",
        {
            "Return the share who end in `Rp`.": (
                r"Return a pair: the share $K$ who end in `Rp`, and its standard error among $n$ "
                r"people, $\sqrt{K(1 - K)/n}$."
            )
        },
    )
    draft.edit(
        "code_6",
        {
            'identified."""': 'identified, and its standard error."""',
            "return identified / people": (
                "K = identified / people\n    return K, np.sqrt(K * (1 - K) / people)"
            ),
        },
    )
    wrapper = [
        "def simulate(arrows, entry, people, rng):",
        "    pair = own_work(k_by_simulation)(arrows, entry, people, rng)",
        '    require(np.shape(pair) == (2,), "Return the share and its standard error.")',
        '    require(0 <= pair[0] <= 1, "That is a count: divide by the number of people.")',
        '    expect("Its standard error", pair[1], np.sqrt(pair[0] * (1 - pair[0]) / people))',
        "    return pair[0]\n",
        "rng = np.random.default_rng(1)",
    ]
    draft.edit(
        "task_6",
        {
            "simulate, rng = own_work(k_by_simulation), np.random.default_rng(1)": "\n    ".join(
                wrapper
            )
        },
    )
    draft.edit("given_13", {"default_rng(0)):": "default_rng(0))[0]:"})


def _with_early_swabs(draft: Draft, early: float) -> None:
    """A swab in E2 may miss the virus, which changes the flows and every formula for K."""
    draft.edit(
        "given_04",
        {
            "while in `E2`, `P` or `A`.": (
                f"while in `E2`, `P` or `A`. But in `E2` only {early:.0%} of "
                "swabs find the virus. One that does not changes nothing: the person stays in `E2`."
            ),
        },
    )
    draft.edit("code_2", {'w", p.tau)': f'w", p.tau * ({early} if stage == "E2" else 1))'})
    passes_e2 = f"p.gamma / (p.gamma + {early} * p.tau)"
    unswabbed = {"(p.gamma / (p.gamma + p.tau)) ** 2": f"{passes_e2} * p.gamma / (p.gamma + p.tau)"}
    draft.edit("code_3", unswabbed)
    draft.edit("task_3", {"the book's K": "K among those who test"})
    draft.edit(
        "task_2",
        unswabbed
        | {
            "After entering E2": "After entering P",
            "p.gamma / (p.gamma + rate) ** 2 *": "1 / (p.gamma + rate) *",
            "/ (told - p.tau)\n": f"/ (told - p.tau)\n    passes = {passes_e2}\n"
            "    days = passes * days + (1 - passes) * p.gamma / (p.gamma + told) * "
            "infectious_days(told)\n",
        },
    )
    draft.edit(
        "task_3",
        {
            "wanted = never * rho + (1 - never) * final_size.fraction_identified(p)": (
                "missed = (1 - final_size.fraction_identified(p)) "
                f"* (p.gamma + tau) / (p.gamma + {early} * tau)\n"
                "        wanted = never * rho + (1 - never) * (1 - missed)"
            ),
        },
    )
    draft.edit("question_1", {r"(\gamma + \tau)^2": rf"(\gamma + {early}\tau)(\gamma + \tau)"})


def quoted(out: Reader, s: Settings) -> list[str]:
    paths, matrix, _ = out("given_13")[:, 0]
    identified, r0, infected = out("work_3", "[A-Z]").T
    needs(
        paths == matrix,
        identified[1] > identified[3] > identified[0],
        infected[2] < infected[1] - 1,
    )
    return [
        f"which is {1 - s.never * (1 - 0.5):.0%} here",
        f"10{{,}}000}} \\approx {math.sqrt(paths * (1 - paths) / 10_000):.3f}",
        f"both give {paths:.4f}",
        f"about {about(paths * (1 - paths) / 0.001**2)} people",
        percents(identified, ".1f"),
        listed(r0, ".2f"),
        percents(infected),
    ]

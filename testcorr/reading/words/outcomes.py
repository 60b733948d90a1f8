"""The words for the result of one test."""

import re

from testcorr.reading.words.names import is_rate
from testcorr.reading.words.vocabulary import NEGATIVE_STEM, POSITIVE_STEM
from testcorr.reading.words.wording import without_accents

POSITIVE, NEGATIVE, NO_RESULT = "positive", "negative", "no result"

_FOUND = re.compile(
    r"\bpos\b|\b(de?te?ct(ed|e|ado|able|avel)|rea[ck]ti[vf]|reagente|nachgewiesen|nachweisbar"
    r"|pavist|aangetoond|rilevato|обнаружен|growth$)|検出|พบ"
)
_NOT = re.compile(r"\b(not?|non|nicht|ikke|ej|niet|nao|pas|nie|не)\b|不|未|ไม")
_ABSENT = re.compile(r"\bneg\b|\b(un|in|non|not)(detect|reactiv)")
_UNSETTLED = re.compile(
    r"\b(in[ck]on[ck]lu|indetermin|equivo|invalid|void|unclear|unknown|pend|await|progress|leak"
    r"|cancel|reject|rechaz|insuffi|insufi|inadequ|error|fail|ungultig|unklar|ausstehend|offen"
    r"|fraglich|attente|ininterpret|douteux|ugyldig|ogiltig|ongeldig|afventer|dubbio|attesa"
    r"|borderline|contamin)|\b(not|no) (done|tested|result|performed)|保留|検査中"
)
_PATTERNS = [
    *((POSITIVE, pattern) for pattern in (POSITIVE_STEM, _FOUND)),
    *((NEGATIVE, pattern) for pattern in (NEGATIVE_STEM, _ABSENT)),
    (NO_RESULT, _UNSETTLED),
]
_CODES = {
    POSITIVE: "1 1.0 + p y yes true ja oui si sim",
    NEGATIVE: "0 0.0 - n no false nein nej nee non nao",
}


def verdict(label: str) -> str | None:
    """What a result's words mean, if they say just one thing."""
    if label.lower() in ("", "na", "n/a", "nan", "null"):
        return NO_RESULT
    # "Detected, resistance not detected" and "false positive" are for the user to settle.
    found = meanings_in(label)
    return found.pop() if len(found) == 1 and not is_rate(label) else None


def meanings_in(label: str) -> set[str | None]:
    """What each clause of a result says. One that cannot be trusted says None."""
    found: set[str | None] = set()
    for clause in re.split(r"[(),;]", label.replace("_", " ")):
        text = without_accents(clause).strip()
        hangul_too = f"{text} {clause}" if re.search("[가-힣]", clause) else text
        said = [meaning for meaning, words in _PATTERNS for _ in words.finditer(hangul_too)]
        if said == [POSITIVE] and _NOT.search(text) and _FOUND.search(text):
            said = [NEGATIVE]
        elif "false" in text or (_NOT.search(text) and set(said) - {NO_RESULT}):
            found.add(None)
        found.update(said)
    return found


def coded(label: str) -> str | None:
    """What a code such as 1 or "no" means, in a column that is known to hold results."""
    text = without_accents(label)
    return next((meaning for meaning, codes in _CODES.items() if text in codes.split()), None)

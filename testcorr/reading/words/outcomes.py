"""The words for the result of one test."""

import re

from testcorr.reading.words.names import NEGATIVE_STEM, POSITIVE_STEM, is_rate
from testcorr.reading.words.wording import without_accents

POSITIVE, NEGATIVE, NO_RESULT = "positive", "negative", "no result"

_FOUND = re.compile(
    r"\bpos\b|\b(de?te?ct(ed|e|ado|able|avel)|rea[ck]ti[vf]|reagente|nachgewiesen|nachweisbar"
    r"|pavist|aangetoond|rilevato|обнаружен)|検出"
)
_NOT = re.compile(r"\b(not?|non|nicht|ikke|ej|niet|nao|pas|nie|не)\b|不|未")
_ABSENT = re.compile(r"\bneg\b|\b(un|in|non|not)(detect|reactiv)")
_UNSETTLED = re.compile(
    r"\b(in[ck]on[ck]lu|indetermin|equivo|invalid|void|unclear|unknown|pend[ie]|await|progress"
    r"|cancel|reject|rechaz|insuffi|insufi|inadequ|error|fail|ungultig|unklar|ausstehend|offen"
    r"|fraglich|attente|ininterpret|douteux|ugyldig|ogiltig|ongeldig|afventer|dubbio|attesa"
    r"|borderline)|\b(not|no) (done|tested|result|performed)|保留"
)
_CODES = {
    POSITIVE: "1 1.0 + p y yes true ja oui si sim",
    NEGATIVE: "0 0.0 - n no false nein nej nee non nao",
}


def verdict(label: str) -> str | None:
    """What a result's words mean, if they say just one thing."""
    text = without_accents(label).replace("_", " ")
    if not text or text in ("na", "n/a", "nan", "null"):
        return NO_RESULT
    hangul_too = f"{text} {label}" if re.search("[가-힣]", label) else text
    patterns = {
        POSITIVE: (POSITIVE_STEM, _FOUND),
        NEGATIVE: (NEGATIVE_STEM, _ABSENT),
        NO_RESULT: (_UNSETTLED,),
    }
    found = [
        meaning
        for meaning, own in patterns.items()
        for pattern in own
        for _ in pattern.finditer(hangul_too)
    ]
    # "Detected, resistance not detected" and "false positive" are for the user to settle.
    if len(found) != 1 or "false" in text or is_rate(label):
        return None
    if found != [NO_RESULT] and _NOT.search(text):
        return NEGATIVE if _FOUND.search(text) else None
    return found[0]


def coded(label: str) -> str | None:
    """What a code such as 1 or "no" means, in a column that is known to hold results."""
    text = without_accents(label)
    return next((meaning for meaning, codes in _CODES.items() if text in codes.split()), None)

"""The usual names of columns.

A name is usual for a role when it has one of the role's words and nothing else but filler:
"New positive tests" is, but "Positive rate" and "Cases per 100,000" are not.
"""

import functools
import re
from collections.abc import Sequence

from testcorr._core.doubts import DataError
from testcorr.reading.words.wording import as_text, listed, without_accents

_FILLER = """
    new daily weekly number num no nr n of count counts total all people persons reported covid 19
    covid19 sars cov 2 the de di antal nye anzahl neue gesamt nuovi totale nouveaux nombre nuevos
    numero aantal liczba pocet
"""
_TEST = """
    test tests tested testing testede testet testungen tamponi pruebas testes testen testy testu
    tester teste depistages swabs specimens samples prøver examined examinados
"""
_POSITIVE = """
    positive positives pos case cases confirmed positivi casi positifs cas positivos casos positiv
    positiva positief positieve falle faelle fallzahl tilfælde smittede bekræftede confirmados
    positivo positif
"""
_KINDS = "pcr antigen rapid cumulative cum to date so far"
_DATE = "date dato datum data fecha jour dt meldedatum prøvedato"
_PERIOD = """
    day dag tag dia giorno week wk uge uke vecka woche kw semaine semana month timestamp period
    periodid periodname epiweek yearweek
"""
_QUARTER = """
    quarter qtr quartal kvartal kwartaal kwartał trimestre trim квартал 四半期 季度
"""
_YEAR = "year yr jahr ar annee ano anno jaar rok vuosi год 年 年度"
_FISCAL = "financial fiscal fy season saison sæson temporada exercice haushaltsjahr 年度"
_DATE_FILLER = f"{_TEST} sample specimen report reporting collection iso year start starting end"
_PLACE = """
    place location country region province state county municipality district city town area
    canton kommune kommun bundesland land regione provincia departement gemeente gemeinde nation
"""
_PERCENT = """
    % percent percentage pct prct perc pcnt pctg pc procent prosent proc prozent proz pourcentage
    pourc porcentaje porcentagem porc percentuale percentual
"""
_SHARE = f"{_PERCENT} rate ratio share proportion prop fraction frac anteil andel taux tasa taxa"
_RATE = f"""
    {_SHARE} ‰ avg average mean smoothed rolling moving thousand million 100k 100000 capita
    mittelwert inzidenz moyenne
"""
_SEVERAL_DAYS = re.compile(
    r"(?<![\d.])(7|14|seven)[-_ ]?(days?|d|tage?|j|jours|dage)(?![a-z])|[a-z]_?(7|14)$",
    re.IGNORECASE,
)
_STOCK = """
    active current currently prevalence prevalent hospitalized hospitalised aktiv aktive aktuell
    activos ativos actifs attivi attualmente attuali
"""
_NEGATIVE = """
    negative negatives neg negativ negativi negatif negatifs negativos negativa negatief negatieve
    undetected negativo
"""
# Beginnings of words, for the languages that inflect them or write no spaces.
NEGATIVE_STEM = re.compile(r"\bnegat|ujemn|отрицат|негатив|αρνητικ|[陰阴]性|음성")
POSITIVE_STEM = re.compile(r"\bpo[sz][iy]t|dodatn|положит|позитив|θετικ|[陽阳]性|양성")
_TEST_STEM = re.compile(r"\btest|\bexam|untersuch|undersøg|тест|обслед|検査|[检檢][测測验驗]|검사")
_POSITIVITY = re.compile(
    r"po[sz]iti\w*(vit(y|e|a|a?et|at|eit)|vidade?|anteil|rate|quote|pro[cs]ent|andel|percentage)"
    r"|pos(pct|prct|perc|rate)|(pct|prct|perc)pos|[ts]pr"
)
_MINOR_OUTCOME = "inconclusive indeterminate equivocal invalid void unclear"
_ANTIGEN = re.compile(r"antig|schnell|\b(ag|rapid|lfd|lft|rat|rdt|lateral)\b")
_LABELS = """
    indicator variable metric measure outcome result indikator indicateur indicador indicatore
    ergebnis testergebnis resultat resultado esito uitslag wynik befund svar
    результат 結果 结果
"""
_VALUE = "value values count counts number n total antal anzahl wert valeur valor valore"
_VERSION = "issue version revision release vintage edition update updated published asof"
_VERSION += " v ver rev versie versio versione versao verze wersja версия"
_IDENTIFIER = "id ident identifier uid uuid mrn pid nhs accession barcode patient subject"
_PERSONAL = f"{_IDENTIFIER} age alter edad idade eta leeftijd alder wiek ct cq zip postcode phone"
_BIRTH = re.compile(r"birth|\bdob\b|geb(urt|oorte)|naiss|nacim|nasc|f[øo]dsel|urodz|рожд|生年")
_END = """
    edate enddate weekend weekending ende slut fin to until through bis we terminant finissant
    terminada finalizada hasta fine eind einde einddatum enddatum slutdato wochenende koniec
"""
_DATE_PARTS = {
    "year": f"{_YEAR} fy",
    "quarter": f"{_QUARTER} q",
    "month": "month mon monat maned mois mes mese maand",
    "day": f"day dag tag dia giorno {_DATE}",
    "week": "week wk yearweek epiweek uge uke vecka woche kw semaine semana",
}
TOTAL = re.compile(
    r"\b((sub|grand )?tota(l|le|ls|lt|al|ux)|sum|summe|i ?alt|(ins)?gesamt|all|overall"
    r"|mean|average|alle|tous|todos|tutti|ensemble|razem|ogółem|celkem|yhteensä|всего|итого"
    r"|合計|合计|总计|全国|합계|전국)\b",
    re.IGNORECASE,
)

# For each role, the words and the filler of a first choice, and then of a second.
_USUAL = {
    role: [(set(words.split()), set(f"{_FILLER} {filler}".split())) for words, filler in choices]
    for role, choices in {
        "date": [
            (_DATE, _DATE_FILLER),
            (f"{_PERIOD} {_QUARTER}", f"{_DATE_FILLER} {_DATE} {_FISCAL} ending beginning"),
            (f"{_YEAR} {_FISCAL}", "calendar report reporting"),
        ],
        "positives": [
            (_POSITIVE, _TEST),
            (_POSITIVE, f"{_TEST} {_KINDS}"),
            ("detected detections", _TEST),
        ],
        "tests": [(_TEST, "done performed"), (_TEST, f"done performed {_KINDS}")],
        "place": [(_PLACE, "name navn geo")],
        "negatives": [(_NEGATIVE, f"{_TEST} result results"), ("not", f"detected {_TEST}")],
        "labels": [(_LABELS, f"{_TEST} name type")],
        "target": [("pathogen virus organism disease analyte target assay erreger", "name test")],
        "value": [(_VALUE, "obs metric")],
    }.items()
}


def simplified(name: str) -> str:
    """A name in the form in which names are compared."""
    return as_text(name).casefold()


@functools.lru_cache(maxsize=20_000)
def words_of(name: str) -> frozenset[str]:
    """The words of a name such as ``NewPositive`` or ``tests_done``; % counts as one."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", " ", name)
    return frozenset(re.findall(r"[^\W_]+|[%‰/]", without_accents(spaced)))


def usual_names(role: str, names: Sequence[str]) -> list[str]:
    """Those of the names that are usual for the role."""
    if role != "date":  # "Test date" has no more words than "Tests to date"
        names = [name for name in names if "date" not in words_of(name) or "to" in words_of(name)]
    for words, filler in _USUAL[role]:
        allowed = words | filler
        fits = [name for name in names if words_of(name) & words and words_of(name) <= allowed]
        if fits:
            return fits
    return []


def likely_names(role: str, names: Sequence[str]) -> list[str]:
    """Names that speak of the role among other things: to offer, but never to take."""
    counts = [
        n for n in names if not (is_rate(n) or is_negative(n) or is_personal(n) or is_deaths(n))
    ]
    positives = [n for n in counts if _has(n, _POSITIVE) or POSITIVE_STEM.search(simplified(n))]
    tests = [n for n in counts if _has(n, _TEST) or _TEST_STEM.search(simplified(n))]
    fits = {"positives": positives, "tests": [n for n in tests if n not in positives]}
    return [name for name in fits.get(role, []) if not usual_names("date", [name])]


def speaks_of_results(name: str) -> bool:
    """Whether the name could be that of a test's result, or of whether it was positive."""
    return _has(name, f"{_LABELS} detected") or bool(likely_names("positives", [name]))


def is_usual(name: str) -> bool:
    """Whether the name is usual for any role."""
    return any(usual_names(role, [name]) for role in ("date", "positives", "tests", "place"))


def is_rate(name: str) -> bool:
    """Whether the name is that of a rate or an average, and so not of a count."""
    return _has(name, _RATE) or bool(_SEVERAL_DAYS.search(name) or _positivity_words(name))


def names_a_count(name: str) -> bool:
    """Whether the name is usual for positives, negatives or tests."""
    return any(usual_names(role, [name]) for role in ("positives", "negatives", "tests"))


def positivities(names: Sequence[str]) -> list[str]:
    """Those of the names that are usual for one period's share of positive tests."""
    allowed = set(f"{_FILLER} {_TEST} {_POSITIVE} {_SHARE}".split())
    return [
        name
        for name in names
        if words_of(name) <= allowed | _positivity_words(name)
        and (
            _positivity_words(name)
            or (_has(name, _SHARE) and any(word.startswith("pos") for word in words_of(name)))
        )
    ]


def _positivity_words(name: str) -> set[str]:
    return set(filter(_POSITIVITY.fullmatch, words_of(name)))


def other_outcomes(names: Sequence[str]) -> list[str]:
    """The one column of negatives, and any of unclear results: with positives, all the tests."""
    negatives = usual_names("negatives", names)
    return negatives + list(filter(is_minor_outcome, names)) if len(negatives) == 1 else []


def is_minor_outcome(name: str) -> bool:
    """Whether the name is that of results that are neither positive nor negative."""
    return _has(name, _MINOR_OUTCOME) and not (is_rate(name) or is_running_total(name))


def is_negative(name: str) -> bool:
    """Whether the name is that of negative results, and not of these with the positive ones."""
    text = simplified(name).replace("_", " ")
    negative = _has(name, _NEGATIVE) or {"not", "detected"} <= words_of(name)
    positive = _has(name, _POSITIVE) or POSITIVE_STEM.search(text)
    return bool(negative or NEGATIVE_STEM.search(text)) and not positive


def is_antigen(name: str) -> bool:
    """Whether the name speaks of antigen tests."""
    return bool(_ANTIGEN.search(" ".join(words_of(name))))


def antigen_columns(role: str, names: Sequence[str]) -> list[str]:
    """The names of counts of antigen tests, or of their positives."""
    return [
        name
        for name in filter(is_antigen, names)
        if not (is_rate(name) or is_running_total(name) or is_negative(name))
        and _has(name, _POSITIVE) == (role == "positives")
    ]


def is_stock(name: str) -> bool:
    """Whether the name is that of the people who are ill at one time."""
    return _has(name, _STOCK)


def is_version(name: str) -> bool:
    """Whether the name is that of the issue in which a row was published."""
    return _has(name, _VERSION) or {"as", "of"} <= words_of(name)


def is_part(part: str, name: str) -> bool:
    """Whether the name speaks of a year, a quarter, a month, a week or a day."""
    return _has(name, _DATE_PARTS[part])


def date_parts(names: Sequence[str]) -> list[str]:
    """The columns that make a date between them: a year with a week, month or quarter."""
    found = {
        part: [name for name in names if is_part(part, name) and len(words_of(name)) <= 2]
        for part in _DATE_PARTS
    }
    for parts in (
        ("year", "month", "day"),
        ("year", "week"),
        ("year", "month"),
        ("year", "quarter"),
    ):
        columns = [name for part in parts for name in found[part]]
        if len(set(columns)) == len(columns) == len(parts) and all(map(found.get, parts)):
            return columns
    return []


def says_fiscal(name: str) -> bool:
    """Whether the name is that of years that may not start in January."""
    return _has(name, _FISCAL)


def says_percent(name: str) -> bool:
    """Whether the name is that of a percentage."""
    return _has(name, _PERCENT)


def is_personal(name: str) -> bool:
    """Whether the name is that of an identifier, an age or the like, which no sum can use."""
    return _has(name, _PERSONAL) and not (_has(name, _POSITIVE) or _has(name, "count tests"))


def is_identifier(name: str) -> bool:
    """Whether the name could be that of a test's or a person's own number."""
    return _has(name, f"{_IDENTIFIER} sample specimen number no nr n nummer numero")


def is_deaths(name: str) -> bool:
    """Whether the name is that of a count of deaths."""
    words = "death deaths todesfalle todesfaelle deces deceduti muertes obitos døde"
    return _has(name, words) and not is_rate(name)


def is_birth_date(name: str) -> bool:
    """Whether the name is that of a date of birth."""
    return bool(_BIRTH.search(" ".join(words_of(name))))


def says_end(name: str) -> bool:
    """Whether the name hints that its dates end a period."""
    return {"w", "e"} <= words_of(name) or _has(name, _END)


def says_start(name: str) -> bool:
    """Whether the name says that its dates start a period."""
    return _has(name, "start starting sdate beginning begin commencing from weekstart")


def _has(name: str, words: str) -> bool:
    return not words_of(name).isdisjoint(words.split())


def is_running_total(name: str) -> bool:
    """Whether the name is that of a running total."""
    return "cum" in words_of(name) or bool(
        re.search(r"[ck]umul|to[ _]?date|so[ _]?far", name.lower())
    )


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

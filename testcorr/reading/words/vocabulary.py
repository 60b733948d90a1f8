"""The words that columns are named with, in lower case and without accents."""

import re

FILLER = """
    new daily weekly number num no nr n of count counts total all people persons reported covid 19
    covid19 sars cov 2 the de di antal nye anzahl neue gesamt nuovi totale nouveaux nombre nuevos
    numero aantal liczba pocet
"""
TEST = """
    test tests tested testing testede testet testungen tamponi pruebas testes testen testy testu
    tester teste depistages swabs specimens samples prøver examined examinados tst proben
"""
POSITIVE = """
    positive positives pos case cases confirmed positivi casi positifs cas positivos casos positiv
    positiva positief positieve falle faelle fallzahl tilfælde smittede bekræftede confirmados
    positivo positif
"""
KINDS = "pcr antigen rapid cumulative cum ytd to date so far"
DATE = "date dato datum data fecha jour dt meldedatum prøvedato"
PERIOD = """
    day dag tag dia giorno week wk uge uke vecka woche kw semaine semana month timestamp period
    periodid periodname epiweek yearweek
"""
QUARTER = """
    quarter qtr quartal kvartal kwartaal kwartał trimestre trim квартал 四半期 季度
"""
HALF = "half halfyear semester semestre halbjahr halvar halfjaar 半期"
YEAR = "year yr jahr ar annee ano anno jaar rok vuosi год 年 年度"
FISCAL = "financial fiscal fy season saison sæson temporada exercice haushaltsjahr 年度"
DATE_FILLER = f"{TEST} sample specimen report reporting collection iso year start starting end"
PLACE = """
    place location country region province state county municipality district city town area
    canton kommune kommun bundesland land regione provincia departement gemeente gemeinde nation
"""
PERCENT = """
    % percent percentage pct prct perc pcnt pctg pc procent prosent proc prozent proz pourcentage
    pourc porcentaje porcentagem porc percentuale percentual
"""
SHARE = f"{PERCENT} rate ratio share proportion prop fraction frac anteil andel taux tasa taxa"
RATE = f"""
    {SHARE} ‰ avg average mean smoothed rolling moving thousand million 100k 100000 capita
    mittelwert inzidenz moyenne
"""
SEVERAL_DAYS = re.compile(
    r"(?<![\d.])(7|14|seven)[-_ ]?(days?|d|tage?|j|jours|dage)(?![a-z])|[a-z]_?(7|14)$",
    re.IGNORECASE,
)
STOCK = """
    active current currently prevalence prevalent hospitalized hospitalised aktiv aktive aktuell
    activos ativos actifs attivi attualmente attuali
"""
NEGATIVE = """
    negative negatives neg negativ negativi negatif negatifs negativos negativa negatief negatieve
    undetected negativo
"""
# Beginnings of words, for the languages that inflect them or write no spaces.
NEGATIVE_STEM = re.compile(r"\bnegat|ujemn|отрицат|негатив|αρνητικ|[陰阴]性|음성|שלילי|سلبي")
POSITIVE_STEM = re.compile(r"\bpo[sz][iy]t|dodatn|положит|позитив|θετικ|[陽阳]性|양성|חיובי|يجابي")
TEST_STEM = re.compile(
    r"(?<!la)test|\b(exam|spec\b|denomin)|untersuch|undersøg|тест|обслед|検査|[检檢][测測验驗]|검사"
)
POSITIVITY = re.compile(
    r"po[sz]iti\w*(vit(y|e|a|a?et|at|eit)|vidade?|anteil|rate|quote|pro[cs]ent|andel|percentage)"
    r"|pos(pct|prct|perc|rate)|(pct|prct|perc)pos|[ts]pr"
)
MINOR_OUTCOME = "inconclusive indeterminate equivocal invalid void unclear"
ANTIGEN = re.compile(r"antig|schnell|\b(ag|rapid|lfd|lft|rat|rdt|lateral)\b")
RESULT = """
    outcome result ergebnis testergebnis resultat resultado esito uitslag wynik befund svar
    результат 結果 结果
"""
LABELS = f"{RESULT} indicator variable metric measure indikator indicateur indicador indicatore"
VALUE = "value values val count counts number n total antal anzahl wert valeur valor valore"
VERSION = "issue version revision release vintage edition update updated published asof"
VERSION += " v ver rev versie versio versione versao verze wersja версия"
IDENTIFIER = "id ident identifier uid uuid mrn pid nhs accession barcode patient subject"
PERSONAL = f"{IDENTIFIER} age alter edad idade eta leeftijd alder wiek ct cq zip postcode phone"
PERSON = "name surname firstname lastname address nombre apellido nom prenom vorname nachname navn"
BIRTH = re.compile(r"birth|\bdob\b|geb(urt|oorte)|naiss|nacim|nasc|f[øo]dsel|urodz|рожд|生年")
END = """
    edate enddate weekend weekending ende slut fin to until through bis we terminant finissant
    terminada finalizada hasta fine eind einde einddatum enddatum slutdato wochenende koniec
"""
ENDING = "end ending ended"
START = "start starting sdate beginning begin commencing from weekstart"
DEATHS = "death deaths todesfalle todesfaelle deces deceduti muertes obitos døde"
TARGET = "pathogen virus organism disease analyte analito target assay erreger"
NO_COUNT = "year month week population pop code fips iso lat long lon sortable"
DATE_PARTS = {
    "year": f"{YEAR} fy",
    "half": HALF,
    "quarter": f"{QUARTER} q",
    "month": "month mon monat maned mois mes mese maand",
    "day": f"day dag tag dia giorno {DATE}",
    "week": "week weeknum weeknr wk yearweek epiweek uge uke vecka woche kw semaine semana",
}
TOTAL = re.compile(
    r"\b((sub|grand )?tota(l|le|ls|lt|al|ux)|sum|summe|i ?alt|(ins)?gesamt|all|overall"
    r"|mean|average|alle|tous|todos|tutti|ensemble|razem|ogółem|celkem|yhteensä|всего|итого"
    r"|合計|合计|总计|全国|합계|전국)\b",
    re.IGNORECASE,
)

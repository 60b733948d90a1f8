"""The names of months and weekdays, and the figures of a year."""

import functools

#: A year of ours, or of the Buddhist calendar.
YEAR = r"(?:19|20|25)\d\d"
#: What stands before the number of a week.
WEEK = r"(?:w|wk|week|kw|uge|uke|u|v|s)\.? ?"

# English, German, French, Danish, Norwegian, Swedish, Dutch, Italian, Spanish and Portuguese.
_MONTHS = [
    "january januar janner janvier januari gennaio enero janeiro",
    "february februar fevrier februari febbraio febrero fevereiro",
    "march marz maerz mrz mars marts maart mrt marzo marco",
    "april avril aprile abril",
    "may mai maj mei maggio mayo maio",
    "june juni juin giugno junio junho",
    "july juli juillet luglio julio julho",
    "august aout augusti augustus agosto",
    "september septembre settembre septiembre setembro",
    "october oktober octobre ottobre octubre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre desember dicembre diciembre dezembro",
]
# Thai's are looked for as they stand, since its vowels do not count as letters.
_THAI = """
    ม.ค. ก.พ. มี.ค. เม.ย. พ.ค. มิ.ย. ก.ค. ส.ค. ก.ย. ต.ค. พ.ย. ธ.ค. มกราคม กุมภาพันธ์ มีนาคม เมษายน
    พฤษภาคม มิถุนายน กรกฎาคม สิงหาคม กันยายน ตุลาคม พฤศจิกายน ธันวาคม
"""
_WEEKDAYS = """
    monday tuesday wednesday thursday friday saturday sunday montag dienstag mittwoch donnerstag
    freitag samstag sonntag lundi mardi mercredi jeudi vendredi samedi dimanche mandag tirsdag
    onsdag torsdag fredag lørdag søndag tisdag lordag sondag maandag dinsdag woensdag donderdag
    vrijdag zaterdag zondag lunedi martedi mercoledi giovedi venerdi sabato domenica lunes martes
    miercoles jueves viernes sabado domingo
"""
_FILLER = {"st", "nd", "rd", "th", "er", "of", "de", "del", "den", "d", "年", "月", "日"}
#: The words that may stand in a date and add nothing to it.
IGNORED = _FILLER | {day[:length] for day in _WEEKDAYS.split() for length in range(2, 11)}


def from_thai(text: str) -> str:
    """The text with any Thai month in English."""
    for number, name in enumerate(_THAI.split()):
        text = text.replace(name, _MONTHS[number % 12].split()[0])
    return text


def full_year(year: int) -> int:
    """A year of two digits, read as strptime reads it."""
    return year if year >= 100 else year + (1900 if year >= 69 else 2000)


@functools.lru_cache(maxsize=1000)
def month_named(word: str) -> int:
    """The month that the word names or shortens, or 0."""
    fits = [
        number
        for number, names in enumerate(_MONTHS, start=1)
        if any(name.startswith(word) for name in names.split())
    ]
    return fits[0] if len(word) >= 3 and len(fits) == 1 else 0

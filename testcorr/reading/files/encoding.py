"""Which encoding a text file has."""

import codecs
import re
from collections.abc import Sequence

from testcorr._core.doubts import DataError, Remedy

_MARKS = {
    (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE): "utf-32",
    (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE): "utf-16",
    (codecs.BOM_UTF8,): "utf-8",
}
# Windows' code pages, the commonest first.
_CODE_PAGES = [f"cp{page}" for page in (1252, 1250, 1251, 1253, 1254, 1257, 932, 949, 936, 950)]
_CHUNK = 1 << 20
# A short name is valid in several code pages, but only in the right one is it made of the
# characters that are common in the names of places and of columns.
_HANZI = """
    北京上海天津重庆慶河山西东東南辽宁寧吉林黑龙龍江苏蘇浙安徽福建湖广廣四川贵貴州云雲陕甘肃青台臺湾灣
    内蒙古藏夏新疆香港澳门門省市区區县縣镇鎮乡鄉村城中国國全武汉漢深圳成都杭长長沙阳陽春大连岛厦昌原太
    石家庄郑济合肥昆明兰蘭平高雄桃园園竹苗栗彰化投嘉义義屏宜花莲蓮金基隆日期确確诊診病例检檢测測阳性数數
    人地增道府県阪神奈千葉埼玉愛知兵庫岡沖縄島崎宮野田本付陽者査件
    温绍兴烟唐桂洛徐佛莞珠拉萨银保定襄泸宜宾无锡常扬泰通淮盐宿丽水衢舟芜湘潭株洲岳衡荆黄冈孝感咸
    德威潍坊淄博临沂邯郸邢沧廊承张口鞍抚顺锦营齐哈尔滨乌鲁木柳梧玉绵乐遵惠汕湛茂名韶关赣九泉漳莆
    澎板橋淡鳳重和札幌仙那覇堺横浜鹿児熊分佐賀媛徳根取鳥歌良滋岐阜静梨富潟群馬栃茨形秋岩手森
"""
_HANGUL = """
    서울부산대구인천광주전세종경기강원충청북남라상제도시군특별자치역수성안양용고창포항김해진동중평택의정
    명과리오흥왕하파이화여춘릉태백속초삼척홍횡영월철보령아논계당공익읍목순나미문통사밀거귀국합날짜일확검
    양음지누적신규건
"""
# Failing those, the everyday characters of the code page. Korean's are valid as Chinese too, but
# its list above is nearly complete, so a name with none of either is more likely Chinese.
_EVERYDAY = {
    "cp936": (rb"(?:[\x00-\x7f]|[\xb0-\xd7][\xa1-\xfe])*", 0.6),
    "cp949": (rb"(?:[\x00-\x7f]|[\xb0-\xc8][\xa1-\xfe])*", 0.5),
}
_COMMON = {"cp932": _HANZI, "cp936": _HANZI, "cp950": _HANZI, "cp949": _HANGUL}


def find_encoding(content: bytes, stated: str | None, names: Sequence[str]) -> tuple[str, bool]:
    """The encoding, and whether it is a guess. The names are known to stand in the file."""
    encoding = stated or _marked_encoding(content)
    if encoding is None:
        if _failure(content, "utf-8") is None:
            return "utf-8", False
        _refuse_damaged_utf8(content)
        guess = _guess_code_page(content, names)
        return "latin-1" if _failure(content, guess) else guess, True
    failure = _failure(content, encoding)
    if failure is not None:
        raise DataError(
            f"The file is not valid {encoding} ({failure}). Save it again as UTF-8.",
            Remedy("let its encoding be worked out", {"encoding": None}) if stated else None,
        )
    return encoding, False


def _marked_encoding(content: bytes) -> str | None:
    for marks, encoding in _MARKS.items():
        if content.startswith(marks):
            return encoding
    # In UTF-16 every digit has a zero byte on one side.
    start = content[:4000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 8:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _failure(content: bytes, encoding: str) -> str | None:
    """Why the content is not in this encoding, if it is not."""
    try:
        "".encode(encoding)
    except LookupError:
        raise DataError(
            f"The encoding {encoding!r} is not known: give a name such as 'utf-8' or 'cp1252'."
        ) from None
    chunks = (content[start : start + _CHUNK] for start in range(0, len(content), _CHUNK))
    try:
        for _ in codecs.iterdecode(chunks, encoding):
            pass
    except UnicodeError as error:
        return str(error)
    return None


def _refuse_damaged_utf8(content: bytes) -> None:
    """A code page would garble every sound letter of a UTF-8 file for the sake of a few bytes."""
    text = content[: 10 * _CHUNK].decode("utf-8", errors="replace")
    damaged = text.count("\ufffd")
    sound = len(text) - len(text.encode("ascii", errors="ignore")) - damaged
    if sound > 2 * damaged:
        try:
            content.decode("utf-8")
        except UnicodeDecodeError as error:
            line = content.count(b"\n", 0, error.start) + 1
            raise DataError(
                f"The file is UTF-8 except for the byte {content[error.start]:#x} on line {line}. "
                "Retype that cell.",
                advice="If the file has another encoding, name it with encoding=.",
            ) from None


def _guess_code_page(content: bytes, names: Sequence[str]) -> str:
    from charset_normalizer import from_bytes

    chunks = (content[start : start + _CHUNK] for start in range(0, len(content), _CHUNK))
    cells = re.findall(rb"[^\r\n,;\t\d]+", next(chunk for chunk in chunks if not chunk.isascii()))
    sample = b" ".join(dict.fromkeys(cell for cell in cells if not cell.isascii()))
    possible = [page for page in _CODE_PAGES if _failure(sample, page) is None]
    accented = [name.casefold() for name in names if not name.isascii()]
    for page in possible:
        text = sample.decode(page, errors="replace").casefold()
        if any(name in text for name in accented):
            return page
    # Western names have an accent here and there; in other alphabets every letter is affected.
    if "cp1252" in possible and not re.search(rb"[\x80-\xff]{3}|\w[\xb3\xb9\xbf]\w", sample):
        western = _likeness(sample, "cp1252")
        if all(_likeness(sample, page) <= western for page in possible if page in _COMMON):
            return "cp1252"
    scores = {page: _likeness(sample, page) for page in possible}
    likeliest = [page for page in possible if scores[page] >= max(scores.values()) - 0.05]
    best = from_bytes(sample, cp_isolation=likeliest).best() if len(likeliest) > 1 else None
    return best.encoding if best else [*likeliest, "latin-1"][0]


def _likeness(sample: bytes, page: str) -> float:
    """How much the sample looks like names when it is read in this code page, from 0 to 1."""
    text = sample[:20_000].decode(page, errors="replace")
    if page in _COMMON:
        letters = [letter for letter in text if not letter.isascii()]
        kana = "\u3041", "\u30fc" if page == "cp932" else ""
        common = [c in _COMMON[page] or kana[0] <= c <= kana[1] for c in letters]
        pattern, floor = _EVERYDAY.get(page, (rb"", 0))
        floor *= bool(re.fullmatch(pattern, sample[:20_000]))
        return min(1, max(floor, 1.5 * sum(common) / len(letters))) if letters else 0
    words = [word for word in re.split(r"[\x00-@\[-`{-\x7f\xa0’–]+", text) if not word.isascii()]
    own_alphabet = page in ("cp1251", "cp1253")
    sound = [
        word.isalpha()
        and (word.istitle() or word.islower() or word.isupper())
        and own_alphabet != any(map(str.isascii, word))
        for word in words
    ]
    return 0.9 * sum(sound) / len(words) if words else 0.9

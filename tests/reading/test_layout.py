"""An ordinary file gives the same table as a clean one. Every file here is made up."""

import datetime
import gzip
import io
import zipfile

import openpyxl
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from testcorr import DataWarning
from testcorr.reading import read_counts

CLEAN = "date,positives,tests\n2021-03-12,7,901\n2021-03-13,1234,56789\n2021-03-14,0,1234567\n"
EXPECTED = pd.DataFrame(
    {"positives": [7, 1234, 0], "tests": [901, 56789, 1234567]},
    index=pd.to_datetime(["2021-03-12", "2021-03-13", "2021-03-14"]).rename("date"),
)
HEADER, *LINES = CLEAN.splitlines()
CELLS = [["Date", "Positives", "Tests"], *EXPECTED.reset_index().to_numpy().tolist()]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


LAYOUTS = {
    "semicolons": CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", "|"),
    "windows": CLEAN.replace("\n", "\r\n"),
    "old mac": CLEAN.replace("\n", "\r"),
    "blank rows": "\n\n" + CLEAN.replace("\n", "\n\n,,\n"),
    "padding": CLEAN.replace(",", "  ,\xa0 "),
    "quotes": '"' + CLEAN.replace(",", '" , "').replace("\n", '"\n"')[:-1],
    "capitals": CLEAN.upper(),
    "trailing separator": CLEAN.replace("\n", ",\n"),
    "trailing separator below the header": "\n".join([HEADER, *(f"{line}," for line in LINES)]),
    "separator line": "sep=;\n" + CLEAN.replace(",", ";"),
    "title": "Tests, positives, and more\nUpdated,2021-03-15,\n\n" + CLEAN,
    "title with other separator": "Tests, positives, date\n" + CLEAN.replace(",", ";"),
    "row of units": "\n".join([HEADER, "ISO,people,swabs", *LINES]),
    "total on top": "\n".join([HEADER, "Total,1241,1292257", *LINES]),
    "foot": CLEAN + "I alt,1241,1292257\nAntal personer,1200,9000\n\nSource: us, 15 March 2021\n",
    "unlabelled total": CLEAN + ",1241,1292257\n",
    "dated note": CLEAN + "Updated 15 March 2021,,\n",
    "header again": "\n".join([HEADER, LINES[0], HEADER, *LINES[1:]]),
    "subtotal": "\n".join([HEADER, LINES[0], "Week 10 total,7,901", *LINES[1:]]),
    "shuffled": "\n".join([HEADER, LINES[1], LINES[2], LINES[0]]),
    "note over two lines": "\n".join([f"{HEADER},note", *(f'{line},"a,\nb"' for line in LINES)]),
    "row numbers": "\n".join([f",{HEADER}", *(f"{n},{line}" for n, line in enumerate(LINES))]),
}


@pytest.mark.parametrize("text", LAYOUTS.values(), ids=LAYOUTS)
def test_layouts(text):
    assert_frame_equal(read_counts(text.encode()), EXPECTED)


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings(encoding):
    text = CLEAN.replace("tests", "Prøver")
    assert_frame_equal(read_counts(text.encode(encoding), tests="prøver"), EXPECTED)


def with_place(name):
    return "\n".join([f"place,{HEADER}", *(f"{name},{line}" for line in LINES)])


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Hørsholm", "cp1252"),
        ("Liège", "cp1252"),
        ("Московская область", "cp1251"),
        *[(name, "cp1251") for name in ("Москва", "Омск", "Київ", "Уфа")],
        *[(name, "cp936") for name in ("北京", "上海市", "湖北", "保定")],
        *[("서울", "cp949"), ("부산광역시", "cp949"), ("東京都", "cp932"), ("臺北市", "cp950")],
    ],
)
def test_a_guessed_code_page_is_said_to_be_a_guess(name, encoding):
    with pytest.warns(DataWarning, match="encoding="):
        table = read_counts(with_place(name).encode(encoding), place="place")
    assert_frame_equal(table.loc[name], EXPECTED)


def test_the_code_page_follows_the_argument_or_a_name_that_is_given():
    content = with_place("Třebíč").encode("cp1250")
    assert_frame_equal(
        read_counts(content, place="place", encoding="cp1250").loc["Třebíč"], EXPECTED
    )
    assert_frame_equal(read_counts(content, where={"place": "Třebíč"}), EXPECTED)


def test_sources(tmp_path):
    path = tmp_path / "counts.txt"
    path.write_text(CLEAN, encoding="utf-8-sig")
    content, frame = path.read_bytes(), pd.read_csv(path)
    with path.open("rb") as binary, path.open(encoding="utf-8") as text:
        files = [path, str(path), binary, text, io.StringIO(CLEAN), io.BytesIO(content)]
        uploads = [content, memoryview(content), {"name": "a.csv", "content": memoryview(content)}]
        frames = [
            frame,
            frame.astype(str),
            frame.convert_dtypes(),
            EXPECTED,
            EXPECTED.to_period("D"),
        ]
        for source in [*files, *uploads, *frames, EXPECTED.rename_axis(None)]:
            assert_frame_equal(read_counts(source), EXPECTED)


def test_a_workbook_with_a_title_notes_and_a_total():
    rows = [[], [None, "Weekly report"], *([None, *row] for row in CELLS), [None, "Total", 1241]]
    assert_frame_equal(read_counts(workbook(About=[["Read me"]], Empty=[], Data=rows)), EXPECTED)


def test_a_workbook_may_mix_numbers_and_text():
    rows = [CELLS[0], ["12.03.2021", 7, "901"], ["13.03.2021", "1.234", 56789.0]]
    rows.append([datetime.datetime(2021, 3, 14, 23, 59), 0, "1.234.567"])
    assert_frame_equal(read_counts(workbook(Data=rows)), EXPECTED)


def test_two_sheets_of_counts_need_a_choice():
    content = workbook(PCR=CELLS, Antigen=CELLS[:3])
    with pytest.raises(ValueError, match="sheet='PCR'.*sheet='Antigen'"):
        read_counts(content)
    assert_frame_equal(read_counts(content, sheet="pcr"), EXPECTED)


def test_a_stray_cell_in_a_far_corner_is_refused():
    book = openpyxl.load_workbook(io.BytesIO(workbook(Data=CELLS)))
    book.active["XFD100000"] = 1
    book.save(file := io.BytesIO())
    with pytest.raises(ValueError, match="column XFD and row 100,000"):
        read_counts(file.getvalue())


def zipped(name, chunks):
    file = io.BytesIO()
    with (
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive,
        archive.open(name, "w") as part,
    ):
        part.writelines(chunks)
    return file.getvalue()


def test_the_size_limit(tmp_path):
    with (tmp_path / "large.csv").open("wb") as file:
        file.truncate(200_000_001)
    with pytest.raises(ValueError, match="limit of 200 MB"):
        read_counts(tmp_path / "large.csv")
    with pytest.raises(ValueError, match="Unpacked, .* limit of 200 MB"):
        read_counts(zipped("xl/workbook.xml", [b" " * 1_000_000] * 201))


REFUSED = {
    "empty": (b" \n", "empty"),
    "header alone": (HEADER.encode(), "no dates under the header"),
    "no header": ("\n".join(LINES).encode(), "no header"),
    "two columns": (b"date,positives\n2021-03-12,7", "only 'date', 'positives'"),
    "unquoted thousands": (CLEAN.replace(",56789", ",56,789").encode(), "Line 3 has 4 cells"),
    "open quotation": (CLEAN.replace(",901", ',"901').encode(), "line 2 is not closed"),
    "damaged UTF-8": (with_place("Ærø").encode() + b"\nd\xe6kket", "byte 0xe6 on line 5"),
    "gzip": (gzip.compress(CLEAN.encode()), "unpack"),
    "zip": (zipped("counts.csv", [CLEAN.encode()]), "Unpack the CSV"),
    "cut workbook": (workbook(Data=CELLS)[:900], "damaged"),
    "old workbook": (b"\xd0\xcf\x11\xe0" + bytes(500), "save it as xlsx"),
    "web page": (b"<!DOCTYPE html><html></html>", "web page"),
    "text for a path": (CLEAN, "StringIO"),
    "one endless line": (b"1," * 600_000, "Line 1 is longer than the limit of 1 MB"),
    "too many columns": (b"1," * 6_000, "6,001 columns, more than the limit of 5,000"),
    "too wide further down": (CLEAN.encode() + b"1," * 6_000, "Line 5 has 6,001 columns"),
    "deep JSON": (b"[" * 100_000, "limit of 20 levels"),
    "wide JSON": (
        str([dict.fromkeys(map(str, range(6_000)), 1)]).replace("'", '"').encode(),
        "limit of 5,000",
    ),
    "cut JSON": (b'[{"date": "2021-03-12", "cases"', "not valid JSON"),
    "JSON without records": (b'{"error": "not found"}', "no records"),
    "no files": ([], "empty list"),
    "a list": ([1, 2], "a path, an open file"),
}


@pytest.mark.parametrize(("source", "message"), REFUSED.values(), ids=REFUSED)
def test_what_cannot_be_read_is_explained(source, message):
    with pytest.raises(ValueError, match=message):
        read_counts(source)


@pytest.mark.parametrize(
    "option",
    [
        {"encoding": "danish"},
        {"separator": ";;"},
        {"decimal": ";"},
        {"dayfirst": "yes"},
        {"where": "age=0"},
        {"repeated": "mean"},
        {"cumulative": "deaths"},
        {"weeks": "us"},
        {"period_end": "yes"},
        {"pivot": "date"},
        {"latest": "issue"},
        {"positivity": "tests", "positives": "positives"},
    ],
)
def test_a_bad_option_is_named(option):
    with pytest.raises(ValueError, match=next(iter(option))):
        read_counts(CLEAN.encode(), **option)


def test_a_row_that_lacks_a_cell_is_reported():
    lines = [f"{HEADER},deaths", f"{LINES[0]},0", "2021-03-13,56789,60000", f"{LINES[2]},1"]
    with pytest.warns(DataWarning, match="not those on line 3"):
        read_counts("\n".join(lines).encode())


def test_a_second_table_is_not_joined_to_the_first_in_silence():
    with pytest.raises(ValueError, match=r"Another table starts at 'date' \(line 6\)"):
        read_counts(f"{CLEAN}\ndate,tests,positives\n2021-03-15,50,5".encode())
    with pytest.warns(DataWarning, match="header comes again after 'Antigen'"):
        read_counts(f"{CLEAN}\nAntigen\n{HEADER}\n2021-03-15,5,2000000".encode())

"""The tables in a JSON file."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from testcorr._core.doubts import DataError
from testcorr.reading.files.header import has_date
from testcorr.reading.files.source import MOST_CELLS, refuse_if_wide

MOST_LEVELS = 20
MOST_VALUES = 10_000_000

Record = dict[str, Any]

_NOT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{},'))


def is_json(start: str) -> bool:
    """Whether a text begins as JSON does. A header such as ``[Date],[Tests]`` does not."""
    return bool(re.match(r'\ufeff?\s*(\{\s*["}]|\[\s*[\[\]{]|\[\s*$|\[\s*["\d][^\]]*,)', start))


def tables_in(text: str) -> dict[str, list[Record]]:
    """Each list of records, under the keys that lead to it."""
    _refuse_if_unwieldy(text)
    text = text.lstrip("\ufeff").strip()
    if re.match(r"\{.*\}\r?\n\s*\{", text):  # a record on each line
        text = f"[{','.join(filter(str.strip, text.split(chr(10))))}]"
    try:
        tables = dict(_tables(json.loads(text, parse_int=float), "records"))
    except json.JSONDecodeError as error:
        raise DataError(f"The file is not valid JSON ({error}): download it again.") from None
    if not tables:
        raise DataError(
            'The JSON holds no records, such as [{"date": "2021-03-07", "positives": 3, ...}].',
            advice="Make a DataFrame of its counts, and pass that.",
        )
    return tables


def as_frame(records: list[Record]) -> pd.DataFrame:
    """The records as rows. A nested field goes by its last key, if that tells it apart."""
    if any(isinstance(value, dict | list) for record in records for value in record.values()):
        records = [row for record in records for row in _flattened(record)]
    names = list({name: None for record in records for name in record})
    refuse_if_wide(len(names), "The JSON")
    if len(names) * len(records) > MOST_CELLS:
        raise DataError(f"The JSON makes more than {MOST_CELLS:,} cells: keep fewer fields.")
    short = [name.rpartition("\0")[2] for name in names]
    times = Counter(short)
    frame = pd.DataFrame(records, columns=names, dtype=object)
    frame.columns = [
        last if times[last] == 1 else name.replace("\0", ".")
        for name, last in zip(names, short, strict=True)
    ]
    return frame


def _refuse_if_unwieldy(text: str) -> None:
    """Measure the structure without building it, which could exhaust the stack or the memory."""
    bare = text.encode(errors="replace").replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = np.frombuffer(bare.translate(None, _NOT_STRUCTURE), dtype=np.uint8)
    quotes = marks == ord('"')
    marks = marks[~(np.logical_xor.accumulate(quotes) | quotes)]
    start = marks[: 2 * MOST_VALUES]
    opens = (start == ord("[")) | (start == ord("{"))
    closes = (start == ord("]")) | (start == ord("}"))
    depth = np.cumsum(opens.view(np.int8) - closes.view(np.int8), dtype=np.int32)
    if depth.max(initial=0) > MOST_LEVELS:
        problem = f"is nested deeper than the limit of {MOST_LEVELS} levels"
    elif len(marks) - closes.sum() > MOST_VALUES:
        problem = f"holds more than the limit of {MOST_VALUES:,} values"
    else:
        return
    raise DataError(f"The JSON {problem}. Take out the records that you need, or use a CSV file.")


def _tables(node: Any, path: str) -> Iterator[tuple[str, list[Record]]]:
    if _all_are(dict, node):
        yield path, node
    elif _all_are(list, node):  # rows, the first of which is the header
        yield path, _by_header(node[0], node[1:])
    elif isinstance(node, dict):
        values = list(node.values())
        lists = {key: value for key, value in node.items() if isinstance(value, list) and value}
        if isinstance(node.get("columns"), list) and _all_are(list, node.get("data")):
            yield path, _by_header(node["columns"], node["data"])
        elif len(lists) > 1 and not any(isinstance(v[0], dict | list) for v in lists.values()):
            if len(set(map(len, lists.values()))) == 1:
                yield path, _by_header(list(lists), list(zip(*lists.values(), strict=True)))
        elif len(node) > 1 and _all_are(dict, values) and _alike(values):
            if all(key.isdecimal() for key in values[0]):  # columns, as pandas writes them
                rows = [[key, *(column.get(key) for column in values)] for key in values[0]]
                yield path, _by_header(["key", *node], rows)
            else:  # a record for each date or each place
                yield path, [{"key": key, **record} for key, record in node.items()]
        else:
            for key, value in node.items():
                if isinstance(value, dict | list):
                    yield from _tables(value, key if path == "records" else f"{path}.{key}")


def _all_are(kind: type, node: Any) -> bool:
    return isinstance(node, list) and bool(node) and all(isinstance(n, kind) for n in node)


def _alike(records: list[Record]) -> bool:
    return len(records[0].keys() & records[1].keys()) > len(records[0]) / 2


def _by_header(header: list[Any], rows: list[Any]) -> list[Record]:
    refuse_if_wide(len(header), "The JSON")
    return [dict(zip(map(str, header), row, strict=False)) for row in rows]


def _flattened(record: Record, prefix: str = "") -> list[Record]:
    """One row, or a row for each dated record that it holds, as a place holds its days."""
    own: Record = {}
    inner: list[Record] = []
    for key, value in record.items():
        if isinstance(value, dict):
            rows = _flattened(value, f"{prefix}{key}\0")
        elif _all_are(dict, value) and has_date(list(value[0].values())):
            rows = [row for item in value for row in _flattened(item, f"{prefix}{key}\0")]
        else:
            rows = [{prefix + key: str(value) if isinstance(value, list) else value}]
        if len(rows) == 1:
            own |= rows[0]
        else:
            inner += rows
    refuse_if_wide(len(own), "The JSON")
    if len(own) * len(inner) > MOST_VALUES:
        raise DataError(f"The JSON makes more than {MOST_VALUES:,} values: keep fewer fields.")
    return [own | row for row in inner] or [own]

"""A file to try the report on."""

import io
from typing import Any

from testcorr import datasets

#: Everything that the example needs. Without ``cumulative``, the report stops and asks.
OPTIONS: dict[str, Any] = {
    "population": datasets.DENMARK_POPULATION,
    "covid": True,
    "cumulative": ["Tests"],
    "title": "COVID-19 in Denmark, 2020",
}


class ExampleFile(io.BytesIO):
    """An open file that the report can name, in its title and in the code that repeats it."""

    name = "denmark_2020.csv"


def example_file() -> ExampleFile:
    """Denmark's weekly PCR counts to 13 December 2020, as an open CSV file.

    The counts are SSI's, from :func:`testcorr.datasets.denmark_weekly`. We have written the tests
    as running totals, as many agencies do, and the file has no other fault.

    Examples
    --------
    >>> example_file().read().decode().splitlines()[:3]
    ['Week starting,Cases,Tests', '2020-02-24,4,343', '2020-03-02,81,1147']
    """
    weeks = datasets.denmark_weekly()
    table = weeks[["positives"]].assign(tests=weeks["tests"].cumsum())["2020-02-24":"2020-12-13"]
    text = table.to_csv(index_label="Week starting", header=["Cases", "Tests"], lineterminator="\n")
    return ExampleFile(text.encode())

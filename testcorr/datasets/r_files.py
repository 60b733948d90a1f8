"""Read the originals that are in R's formats."""

import warnings

import pandas as pd

from testcorr.datasets.download import fetch


def read_r_table(name: str) -> pd.DataFrame:
    """The one table in a registered ``.rda`` or ``.rds`` file, indexed by any ``date``."""
    try:
        import rdata
    except ImportError as error:
        raise ImportError(
            f"{name} is in R's format, and reading it needs the package rdata: pip install rdata"
        ) from error

    with warnings.catch_warnings():
        # rdata knows neither tibbles nor dates, and rightly gives a plain table and day numbers.
        warnings.filterwarnings("ignore", "Missing constructor for R class")
        content = (rdata.read_rds if name.endswith(".rds") else rdata.read_rda)(fetch(name))
    (table,) = content.values() if isinstance(content, dict) else [content]
    table = table.rename(columns=str)
    if "date" not in table:
        return table
    return table.assign(date=pd.to_datetime(table["date"], unit="D")).set_index("date")

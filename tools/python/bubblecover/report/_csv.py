"""Writes a table for spreadsheets and scripts."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import pandas as pd

from bubblecover.report._numbers import key_text


def write_csv(table: pd.DataFrame, path: Path, exact: list[str]) -> None:
    """Numbers get six digits, but for the columns in `exact`."""
    cells = table.copy()
    for name in table:
        if name in exact:
            cells[name] = [_exact(value) for value in table[name]]
        elif not pd.api.types.is_numeric_dtype(table[name]):
            cells[name] = table[name].map(_escape_formula)
    # With CRLF line ends, a lone CR in a name is quoted too.
    cells.to_csv(path, index=False, float_format="%.6g", lineterminator="\r\n", encoding="utf-8")


def _exact(value: Any) -> Any:
    return _escape_formula(value) if isinstance(value, str) else key_text(value)


def _escape_formula(value: Any) -> Any:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    is_formula = isinstance(value, str) and (
        value.lstrip().startswith(("=", "+", "-", "@")) or value.startswith(("\t", "\r"))
    )
    return f"'{value}" if is_formula else value

"""Reads the results that the tests have the product write as CSV."""

import csv
import json
from pathlib import Path
from typing import Any

import pytest

CSV = "output.format=csv"

# Hachemeister's five states, from R's actuar: predict(cm(~state, hachemeister,
# ratios = ratio.1:ratio.12, weights = weight.1:weight.12, method = M)), M being
# "iterative" and "Buhlmann-Gisler".
BICHSEL_STRAUB = pytest.approx([2053.063, 1528.635, 1789.942, 1467.977, 1604.859], abs=0.001)
UNBIASED = pytest.approx([2055.165, 1523.706, 1793.444, 1442.967, 1603.285], abs=0.001)

Row = dict[str, str | float]


def table(folder: Path) -> list[Row]:
    """In the order of the cells, since the order of the rows in a result means nothing."""
    rows: list[dict[str, str]] = []
    for part in folder.glob("part-*.csv"):
        with part.open(newline="", encoding="utf-8") as lines:
            rows += csv.DictReader(lines)
    rows.sort(key=lambda row: list(row.values()))
    return [{name: cell(text) for name, text in row.items()} for row in rows]


def cell(text: str) -> str | float:
    try:
        return float(text)
    except ValueError:
        return text


def premiums(result: Path) -> list[str | float]:
    return [row["premium"] for row in table(result / "premiums")]


def assert_same(actual: Path, expected: Path) -> None:
    """Two tables agree, but for the rounding that comes from the order of summation."""
    rows = table(expected)
    assert rows, f"{expected} is empty"
    for found, wanted in zip(table(actual), rows, strict=True):
        assert found == {
            name: value if isinstance(value, str) else pytest.approx(value, rel=1e-9)
            for name, value in wanted.items()
        }


def read_json(file: Path) -> Any:
    return json.loads(file.read_text(encoding="utf-8"))


def snapshot(folder: Path) -> dict[str, bytes]:
    files = (path for path in folder.rglob("*") if path.is_file())
    return {str(file.relative_to(folder)): file.read_bytes() for file in files}


def events(folder: Path) -> list[Any]:
    """The one Spark event log in the folder."""
    [log] = folder.glob("[!.]*")
    return [json.loads(line) for line in log.read_text(encoding="utf-8").splitlines()]

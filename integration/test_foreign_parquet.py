"""Parquet as Arrow writes it, on Spark 3.5 and 4."""

import datetime

import pyarrow as pa
import pytest
from pyarrow import csv, parquet

from harness.processes import run
from harness.results import BICHSEL_STRAUB, CSV, premiums


@pytest.fixture
def states(product):
    return csv.read_csv(product.home / "jobs/data/hachemeister.csv")


@pytest.mark.parametrize("version", ["spark3", "spark4"])
def test_columns_of_types_that_spark_lacks(request, version, product, jar, states, tmp_path):
    more = {
        "id": pa.array([bytes(16)] * 60, pa.uuid()),
        "hour": pa.array([datetime.time(12)] * 60),
        "half": pa.array([0.5] * 60).cast(pa.float16()),
        "since": pa.array([datetime.date.min] * 60),
    }
    for name, column in more.items():
        states = states.append_column(name, column)
    parquet.write_table(states, tmp_path / "at 12:30.parquet")
    settings = ("input.path=*.parquet", "input.where=since < '1900-01-01'", "output.path=result")
    job = ("fit", product.job("hachemeister"), *settings, CSV)

    run(request.getfixturevalue(version).submit(tmp_path, jar, *job)).expect(0)

    assert premiums(tmp_path / "result") == BICHSEL_STRAUB


def test_an_encoding_that_spark_lacks_is_status_3(product, states, tmp_path):
    states = states.set_column(3, "claims", states["claims"].cast(pa.float64()))
    parquet.write_table(
        states, tmp_path / "v2.parquet", use_dictionary=False, use_byte_stream_split=["claims"]
    )
    job = ("fit", product.job("hachemeister"), "input.path=v2.parquet")

    ended = run(product.launch(tmp_path, *job)).expect(3)

    assert "v2.parquet" in ended.err
    assert "BYTE_STREAM_SPLIT" in ended.err

"""Java 21, under Spark 3.5 and 4, gives what Java 17 gives."""

import pytest

from harness import downloads
from harness.processes import run
from harness.results import CSV, assert_same


@pytest.mark.parametrize("spark", ["spark3", "spark4"])
def test_parquet_in_and_a_fit_out(request, spark, product, local_result, tmp_path):
    homes = {**request.getfixturevalue(spark).environment, "JAVA_HOME": downloads.java21()}
    simulate = ("simulate", "simulate.contracts=150", "output.path=data")
    data = (f"input.path={tmp_path}/data/experience", f"claims.path={tmp_path}/data/claims")
    fit = ("fit", product.job("large-claims"), *data)

    run(product.launch(tmp_path, *simulate, **homes)).expect(0)
    command = product.launch(tmp_path, *fit, CSV, "output.path=result", "--verbose", **homes)
    ended = run(command).expect(0)

    assert "Java version 21" in ended.err
    assert_same(tmp_path / "result" / "premiums", local_result(*fit) / "premiums")

"""What only a Spark Connect session does. The other tests that are marked run there too."""

import os

import pytest

import spark_credibility
from spark_credibility import CredibilityWarning, InvalidJobError

pytestmark = [
    pytest.mark.connect,
    pytest.mark.skipif("SPARK_REMOTE" not in os.environ, reason="needs Spark Connect"),
]


def test_the_server_needs_a_folder_that_it_can_find(spark_states, columns):
    with pytest.raises(InvalidJobError, match="give work_path"):
        spark_credibility.fit(spark_states, **columns, work_path=None)
    with pytest.raises(InvalidJobError, match="absolute path or a URI"):
        spark_credibility.fit(spark_states, **columns, work_path="here")


def test_names_keep_their_case_and_the_session_its_views_and_caches(spark, spark_states, columns):
    rows = spark_states.selectExpr("*", "claims * average_claim as `Paid.All`").cache()
    named = columns | {"ratio": None, "loss": "Paid.All"}

    model = spark_credibility.fit(rows, **named, parts={"All_Paid": {"between": "unbiased"}})
    rates = model.renew(rows).rates

    # The first state's premium in R's actuar.
    assert model.premiums.first().All_Paid_premium == pytest.approx(2055.165, abs=0.001)
    assert rates.count() == 60
    assert rows.storageLevel.useMemory
    assert not [table for table in spark.catalog.listTables() if table.isTemporary]


def test_saving_replaces_a_table_and_warns_of_rows_that_changed(
    spark, spark_states, columns, tmp_path
):
    spark_states.write.saveAsTable("states")
    model = spark_credibility.fit(spark.table("states"), **columns)
    spark.sql("insert into states values (6, 1, 1000, 10)")

    with pytest.raises(InvalidJobError, match="is read by the job"):
        model.save(tmp_path / "result", tables={"premiums": "states"})
    with pytest.warns(CredibilityWarning, match="rows have changed") as caught:
        model.save(tmp_path / "result", tables={"premiums": "premiums"})

    assert caught[0].filename == __file__
    assert (model.premiums.count(), spark.table("premiums").count()) == (5, 6)


def test_an_error_in_a_task_arrives_with_its_cause(spark):
    rows = spark.sql("select * from values (1, '1,234'), (2, '5') as t(policy, paid)")
    with pytest.raises(InvalidJobError, match="'1,234' is ambiguous"):
        spark_credibility.fit(rows, contract="policy", loss="paid")


def test_an_unused_interval_is_passed_over(spark_states, columns):
    rows = spark_states.selectExpr("*", "interval 3 days as term", "interval 1 year as cover")
    assert spark_credibility.fit(rows, **columns).premiums.count() == 5

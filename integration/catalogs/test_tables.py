"""Tables as the input, and as output.tables."""

from pathlib import Path

import pytest

from harness.results import BICHSEL_STRAUB, UNBIASED

# The start of a table's name, how it is created, and the start of its folder.
KINDS = {
    "hive": ("pricing.hive_", "stored as orc", "ware house/pricing.db/hive_"),
    "delta": ("pricing.delta_", "using delta", "ware house/pricing.db/delta_"),
    "iceberg": ("ice.pricing.", "using iceberg", "iceberg/pricing/"),
}


@pytest.fixture(scope="module", params=KINDS)
def kind(request, spark):
    start, using, _ = KINDS[request.param]
    spark.sql(f"create table {start}rows {using} as select * from states")
    return KINDS[request.param]


def premiums(spark, table):
    return [row.premium for row in spark.table(table).orderBy("state").collect()]


def described(spark, table):
    return dict(row[:2] for row in spark.sql(f"describe table extended {table}").collect())


def test_a_table_with_other_columns_is_replaced(spark, fit, kind):
    start, using, _ = kind
    spark.sql(f"create table {start}premiums {using} as select 'old' as note")

    fit(
        f"input.table={start}rows",
        f"output.tables={{premiums={start}premiums, parameters={start}parameters}}",
    ).expect(0, f"{start}premiums")

    assert premiums(spark, f"{start}premiums") == BICHSEL_STRAUB
    assert spark.table(f"{start}parameters").first().contracts == 5
    provider = using.split()[-1].replace("orc", "parquet")
    assert described(spark, f"{start}premiums")["Provider"] == provider
    assert not spark.sql("show tables in pricing like '*_old_*|*_new_*'").collect()


def test_the_input_is_never_replaced_or_written_into(spark, fit, kind):
    start, using, folder = kind
    table, path = f"{start}rows", Path(f"{folder}rows").absolute()
    spark.sql(f"create or replace temporary view seen as select * from {table}")
    provider = using.split()[-1]
    inputs = [[f"input.table={table.upper()}"], ["input.table=seen"]]
    inputs += [[f"input.path={path}", f"input.format={provider}"]]
    inputs += [["input.table=states", f"renewal.table={table}"]]
    if provider == "iceberg":
        inputs[0] = ["input.table=twin.pricing.rows"]
    if provider == "delta":
        inputs += [[f"input.table=delta.`{path}`"]]

    for source in inputs:
        fit(*source, f"output.tables.premiums={table}").expect(2, "is read by the job")
        fit(*source, f"output.path={path}/result").expect(2, "lies in the input")

    assert spark.table(table).count() == 60


@pytest.mark.parametrize("provider", ["delta", "iceberg"])
def test_with_the_same_columns_only_the_rows_change_in_one_commit(spark, fit, provider, tmp_path):
    table = f"{KINDS[provider][0]}kept"
    fit("input.table=states", "output.format=parquet").expect(0)
    stale = spark.read.parquet(str(tmp_path / "result/premiums")).replace("ok", "stale")
    stale.writeTo(table).using(provider).partitionedBy("status").create()
    history = f"describe history {table}" if provider == "delta" else f"table {table}.snapshots"

    fit("input.table=states", "model.between=unbiased", f"output.tables.premiums={table}").expect(0)

    assert premiums(spark, table) == UNBIASED
    assert spark.sql(history).count() == 2
    assert "# Partition Information" in described(spark, table)


def test_iceberg_keeps_its_partitions_with_a_small_key(spark, fit, tmp_path):
    small = "select smallint(state) state, quarter, claims, average_claim from states"
    spark.sql(f"create or replace temporary view small as {small}")
    fit("input.table=small", "output.format=parquet").expect(0)
    rows = spark.read.parquet(str(tmp_path / "result/premiums"))
    rows.writeTo("ice.pricing.small").partitionedBy("state").create()

    fit("input.table=small", "output.tables.premiums=ice.pricing.small").expect(0)

    assert "# Partition Information" in described(spark, "ice.pricing.small")


def test_a_clone_may_have_a_space_in_a_partition_value(spark, fit):
    rows = "select *, 'motor fleet' line from states"
    spark.sql(f"create table pricing.spaced using delta partitioned by (line) as {rows}")
    spark.sql("create table pricing.clone shallow clone pricing.spaced")
    fit("input.table=pricing.clone").expect(0)


def test_a_write_that_fails_leaves_the_table_as_it_was(spark, fit, tmp_path):
    spark.sql("create table pricing.strict using delta as select 'old' as note")
    spark.sql("create or replace temporary view odd as select *, state as `a b` from states")

    # Delta takes no space in a column's name.
    status = fit(
        "input.table=odd",
        "input.columns={contract=a b, ratio=average_claim}",
        "output.tables.premiums=pricing.strict",
    ).expect(2, "The result folder is complete, and no table was replaced")

    assert "invalid character" in status.text
    assert spark.table("pricing.strict").first().note == "old"
    assert (tmp_path / "result/_SUCCESS").exists()


def test_a_missing_database_and_a_result_inside_the_table_are_refused(fit, tmp_path):
    inside = Path("iceberg/pricing/later/result").absolute()

    fit("input.table=states", "output.tables.premiums=ice.absent.t").expect(2, "no database")
    fit(
        "input.table=states", "output.tables.premiums=ice.pricing.later", f"output.path={inside}"
    ).expect(2, "shares its folder")

    assert not (tmp_path / "result").exists()
    assert not inside.exists()

"""PostgreSQL as the input. No job names the driver, whose jar came with --jars."""

import os
import socket

import pytest

from harness.postgres import PASSWORD, USER
from harness.results import BICHSEL_STRAUB, premiums, table

URL = os.environ["DATABASE"]


def source(**changes):
    options = {"url": URL, "user": USER, "password": PASSWORD, "dbtable": "states"} | changes
    keys = [f"input.options.{name}={value}" for name, value in options.items() if value]
    return ["input.format=jdbc", *keys]


def test_columns_are_derived_and_rows_chosen(fit, tmp_path):
    # The states come only through a cursor, which the driver opens when it has a fetch size.
    cursor = "exists (select from pg_cursors where name <> '')"
    query = f"select * from states where {cursor} union all select 9, 1, 1, 1"

    fit(
        *source(dbtable=None, query=query),
        "input.columns={contract=state, period=quarter, volume=claims, loss=paid}",
        "input.derive.paid=claims * average_claim",
        "input.where=state < 9 and paid > 0",
    ).expect(0, f"Read a query in {URL}\n")

    assert premiums(tmp_path / "result") == BICHSEL_STRAUB
    assert table(tmp_path / "result/parameters")[0]["contracts"] == 5


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"dbtable": "stats"}, f'cannot open stats in {URL}. ERROR: relation "stats" does not'),
        ({"password": "wrong-horse"}, "password authentication failed"),
        ({"password": None}, "no password was provided"),
        ({"url": f"{URL}2"}, 'database "postgres2" does not exist'),
        ({"dbtable": None, "query": "selct 1"}, "syntax error"),
        ({"dbtable": None}, "either input.options.dbtable or input.options.query"),
        ({"url": URL.replace("postgresql", "pg")}, "no JDBC driver for jdbc:pg:"),
        ({"driver": "org.postgres.Driver"}, "no JDBC driver org.postgres.Driver"),
    ],
)
def test_a_wrong_request_is_a_wrong_job(fit, changes, words):
    assert "horse" not in fit(*source(**changes)).expect(2, words).text


def test_a_server_that_is_down_is_worth_a_retry(fit):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        url = f"jdbc:postgresql://127.0.0.1:{deaf.getsockname()[1]}/postgres"

        fit(*source(url=url)).expect(1, "refused")


def test_a_table_of_a_jdbc_catalog_is_not_replaced(spark, fit):
    catalog = "org.apache.spark.sql.execution.datasources.v2.jdbc.JDBCTableCatalog"
    spark.conf.set("spark.sql.catalog.pg", catalog)
    options = {"url": URL, "user": USER, "password": PASSWORD, "driver": "org.postgresql.Driver"}
    for name, value in options.items():
        spark.conf.set(f"spark.sql.catalog.pg.{name}", value)

    fit(*source(), "output.tables.premiums=pg.public.states").expect(2, "no Hive, Delta or Iceberg")


def test_a_managed_table_that_stands_for_a_database_is_not_replaced(spark, fit):
    options = f"url '{URL}', user '{USER}', password '{PASSWORD}', dbtable 'states'"
    options += ", driver 'org.postgresql.Driver'"
    spark.sql(f"create table pricing.remote using jdbc options ({options})")
    fit("input.table=states", "output.tables.premiums=pricing.remote").expect(2, "no Hive, Delta")
    assert spark.table("pricing.remote").count() == 60

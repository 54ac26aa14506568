"""Hive, Delta and Iceberg tables, and PostgreSQL."""

import sys
from pathlib import Path

import pytest

from harness.downloads import CONNECTORS, POSTGRES_DRIVER, jars
from harness.environment import TOOLS
from harness.postgres import PASSWORD, USER, postgres
from harness.processes import Command, run
from harness.product import CHECKOUT
from harness.results import BICHSEL_STRAUB, CSV, premiums

IN_SESSION = Path(__file__).parent / "catalogs"
COLUMNS = "input.columns={contract=state, period=quarter, volume=claims, ratio=average_claim}"


@pytest.fixture(scope="module")
def database():
    with postgres() as server:
        server.execute(
            "create table states (state int, quarter int, average_claim numeric(9, 2), claims int)",
            f"\\copy states from '{CHECKOUT}/jobs/data/hachemeister.csv' csv header",
        )
        yield server


def test_jobs_in_one_session_with_every_catalog(spark3, jar, database, tmp_path):
    added = ",".join(map(str, [jar, *jars(*CONNECTORS), *jars(POSTGRES_DRIVER)]))
    [py4j] = spark3.home.glob("python/lib/py4j-*.zip")
    environment = {
        **spark3.environment,
        "PYSPARK_SUBMIT_ARGS": f"--jars {added} pyspark-shell",
        "PYTHONPATH": f"{spark3.home.parent}:{py4j}:{IN_SESSION.parent}:{TOOLS}",
        "PYTHONDONTWRITEBYTECODE": "1",
        "DATABASE": database.url,
    }
    words = [sys.executable, "-m", "pytest", "-q", "-c", IN_SESSION / "pytest.ini", IN_SESSION]

    print(run(Command(words, environment, tmp_path)).expect(0).out)


def test_the_command_line_goes_from_postgresql_to_hive_on_spark_4(spark4, jar, database, tmp_path):
    source = ["input.format=jdbc", f"input.options.url={database.url}?password={PASSWORD}"]
    source += [f"input.options.user={USER}", "input.options.dbtable=states"]

    def fit(*job):
        submit = ["--master", "local[2]", "--jars", *jars(POSTGRES_DRIVER), jar, "fit"]
        return run(spark4.submit(tmp_path, *submit, *job))

    first = fit(*source, COLUMNS, CSV, "output.tables.premiums=premiums").expect(0)
    assert premiums(tmp_path / "result") == BICHSEL_STRAUB
    assert f"Read states in {database.url}?password=***" in first.out
    assert PASSWORD not in first.out + first.err + (tmp_path / "result/model.json").read_text()

    own = ["input.table=premiums", "input.columns={contract=state, ratio=premium}"]
    again = fit(*own, "output.tables.premiums=default.PREMIUMS").expect(2)
    assert "is read by the job" in again.err


def test_a_table_that_no_metastore_would_keep_is_refused(product, tmp_path):
    job = ["fit", product.job("hachemeister"), "output.path=result", "output.tables.premiums=t"]

    assert "has no metastore" in run(product.launch(tmp_path, *job)).expect(2).err

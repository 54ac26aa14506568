"""The DAG, run by the real Airflow, driving the real job."""

import json
import os
import shutil
import sqlite3
import sys
from contextlib import closing
from pathlib import Path

import pytest

from harness.processes import Command, run
from harness.results import BICHSEL_STRAUB, CSV, UNBIASED, premiums, read_json

AIRFLOW = Path(sys.executable).with_name("airflow")
DATE = "2025-03-31"

# airflow dags test makes up a logical date when it is given none.
BY_HAND = """
from datetime import datetime, timezone
from airflow.dag_processing.dagbag import DagBag
run_after = datetime(2025, 4, 2, 9, tzinfo=timezone.utc)
DagBag().dags["credibility"].test(logical_date=None, run_after=run_after)
"""

# Stands in for adlfs, and answers with what it was asked for.
ON_AZURE = """
import fsspec
from credibility_dag import dag

class Azure(fsspec.AbstractFileSystem):
    def _open(self, path, *_, **__):
        import io, json
        asked = [self.storage_options["account_name"], path.removeprefix("abfs://")]
        return io.BytesIO(json.dumps({"exit": 3, "message": " ".join(asked)}).encode())

fsspec.register_implementation("abfs", Azure, clobber=True)
read = dag.get_task("fit").read_status("abfss://pricing@lake.dfs.core.windows.net/a/status.json")
print(read.status, read.message)
"""


def settings(product, home):
    return {
        "AIRFLOW_HOME": home,
        "AIRFLOW__CORE__DAGS_FOLDER": product.home / "jobs" / "airflow",
        "AIRFLOW__CORE__LOAD_EXAMPLES": "false",
        "AIRFLOW__CORE__DEFAULT_TASK_RETRY_DELAY": "0",
        "AIRFLOW__DATABASE__SQL_ALCHEMY_CONN": f"sqlite:///{home}/airflow.db",
        "AIRFLOW__METRICS__OTEL_ON": "false",
        "AIRFLOW__METRICS__STATSD_ON": "false",
        "AIRFLOW__TRACES__OTEL_ON": "false",
        "SCARF_ANALYTICS": "false",
        "DO_NOT_TRACK": "1",
        # Beside the DAG, Python would otherwise change the archive.
        "PYTHONPYCACHEPREFIX": Path(sys.prefix) / "bytecode",
    }


@pytest.fixture(scope="module")
def empty_database(product, tmp_path_factory):
    home = tmp_path_factory.mktemp("airflow")
    run(Command([AIRFLOW, "db", "migrate"], settings(product, home), home)).expect(0)
    return home / "airflow.db"


@pytest.fixture
def airflow(product, jar, spark3, empty_database, tmp_path):
    """Runs the DAG, and gives the task's final state and its number of tries."""
    with closing(sqlite3.connect(empty_database)) as empty:
        empty.execute("vacuum into ?", [str(tmp_path / "airflow.db")])

    def dag_run(*overrides, words=None, spark=spark3, connection=None, path="", **variables):
        environment = {
            **settings(product, tmp_path),
            **spark.environment,
            "PATH": f"{path}{spark.home}/bin:{os.environ['PATH']}",
            "AIRFLOW_CONN_SPARK_DEFAULT": json.dumps(
                {"conn_type": "spark", **(connection or {"host": "local[2]"})}
            ),
            "AIRFLOW_VAR_CREDIBILITY_JAR": jar,
            "AIRFLOW_VAR_CREDIBILITY_JOB": product.job("hachemeister"),
            "AIRFLOW_VAR_CREDIBILITY_RESULTS": tmp_path / "results",
            "AIRFLOW_VAR_CREDIBILITY_OVERRIDES": json.dumps([CSV, *overrides]),
            **{f"AIRFLOW_VAR_CREDIBILITY_{name.upper()}": own for name, own in variables.items()},
        }
        words = words or [AIRFLOW, "dags", "test", "credibility", DATE]
        ended = run(Command(words, environment, tmp_path))
        print(ended.out, ended.err)
        with closing(sqlite3.connect(tmp_path / "airflow.db")) as database:
            latest = "select state, try_number from task_instance order by start_date desc"
            return database.execute(latest).fetchone()

    return dag_run


@pytest.fixture
def thin_data(tmp_path):
    (tmp_path / "thin.csv").write_text("state,quarter,average_claim,claims\n1,1,1738,7861\n")
    return f"input.path={tmp_path}/thin.csv"


def statuses(tmp_path):
    files = sorted(tmp_path.glob("results/_status/*.json"), key=lambda file: file.stem[-1])
    return [read_json(file)["exit"] for file in files]


def around_spark_submit(folder, script):
    """A spark-submit that comes first on the path, and calls the real one as `real`."""
    wrapper = folder / "bin" / "spark-submit"
    wrapper.parent.mkdir()
    wrapper.write_text(
        f'#!/bin/bash\nreal() {{ "$SPARK_HOME/bin/spark-submit" "$@"; }}\n{script}\n'
    )
    wrapper.chmod(0o755)
    return f"{wrapper.parent}:"


def test_each_date_has_its_folder_also_by_hand(airflow, product, tmp_path):
    shutil.copy(product.home / "jobs/data/hachemeister.csv", tmp_path / f"{DATE}.csv")

    assert airflow(f"input.path={tmp_path}/{{date}}.csv") == ("success", 1)
    assert airflow("model.between=unbiased", words=[sys.executable, "-c", BY_HAND]) == (
        "success",
        1,
    )

    assert premiums(tmp_path / "results" / DATE) == BICHSEL_STRAUB
    assert premiums(tmp_path / "results" / "2025-04-02") == UNBIASED


def test_it_fits_again_only_if_the_filed_rates_do_not_hold(
    airflow, local_result, product, tmp_path
):
    filed = local_result("fit", product.job("hachemeister"))

    def run_with(*overrides):
        assert airflow(filed=filed, monitor_overrides=json.dumps(overrides))[0] == "success"
        return read_json(tmp_path / "results/monitored" / DATE / "model.json")["alarms"]

    assert run_with("input.where=quarter = 6 and state < 3") == 0
    assert not (tmp_path / "results" / DATE).exists()

    assert run_with("input.derive.dearer=average_claim * 3", "input.columns.ratio=dearer") > 0
    assert premiums(tmp_path / "results" / DATE) == BICHSEL_STRAUB


def test_status_1_is_retried(airflow, tmp_path):
    # The first try finds a file where Spark's temporary folder should be.
    (tmp_path / "broken").touch()
    once = '[[ -e broken ]] && export SPARK_LOCAL_DIRS=$PWD/broken/disk\ntrap "rm -f broken" EXIT'

    assert airflow(path=around_spark_submit(tmp_path, once + '\nreal "$@"')) == ("success", 2)

    assert statuses(tmp_path) == [1, 0]
    assert premiums(tmp_path / "results" / DATE) == BICHSEL_STRAUB


def test_status_3_is_not_retried(airflow, thin_data, tmp_path):
    assert airflow(thin_data) == ("failed", 1)
    assert statuses(tmp_path) == [3]


def test_status_2_is_not_retried_even_without_its_file(airflow, tmp_path):
    lose_file = 'trap "mv results/_status results/lost" EXIT\nreal "$@"'

    assert airflow("model.metod=x", path=around_spark_submit(tmp_path, lose_file)) == ("failed", 1)

    assert [read_json(file)["exit"] for file in tmp_path.glob("results/lost/*.json")] == [2]


def test_a_status_file_on_azure_is_sought_in_its_container(product, empty_database):
    home = empty_database.parent
    environment = {**settings(product, home), "PYTHONPATH": product.home / "jobs" / "airflow"}

    ended = run(Command([sys.executable, "-c", ON_AZURE], environment, home)).expect(0)

    assert ended.out.endswith("3 lake pricing/a/status.json\n")


def test_status_3_is_not_retried_in_cluster_mode(airflow, cluster, thin_data, tmp_path):
    extra = {"deploy-mode": "cluster", "rest-port": cluster.rest_port}
    connection = {"host": cluster.url, "extra": extra}

    assert airflow(thin_data, spark=cluster.spark, connection=connection) == ("failed", 1)

    assert statuses(tmp_path) == [3]
    assert "FAILED" in [driver["state"] for driver in cluster.state()["completeddrivers"]]

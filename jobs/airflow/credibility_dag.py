"""Asks every night whether the filed rates hold, and if not, fits into a folder for that date.

It needs Airflow 3.2 or later, and apache-airflow-providers-apache-spark 6.2 or later.
It submits through the connection `spark_default`, and reads these Variables:

- `credibility_jar`: spark-credibility.jar
- `credibility_job`: the job file
- `credibility_results`: the folder for the results, as an absolute path or URI
- `credibility_overrides`, optional: a JSON list of `key=value`, in which `{date}` is the run's date
- `credibility_results_connection`, optional: the connection with which Airflow reads that folder
- `credibility_filed`, optional: the result whose rates are charged; without it, every run fits
- `credibility_monitor_overrides`, optional: further overrides for `monitor`, to choose the new rows

A result is replaced whole or not at all, so a run may be retried, cleared or backfilled.
"""

import json
import re
from datetime import datetime, timezone
from typing import Any, NamedTuple

from airflow.providers.apache.spark.operators.spark_submit import SparkSubmitOperator
from airflow.providers.standard.operators.empty import EmptyOperator
from airflow.sdk import DAG, Context, ObjectStoragePath, Variable, task
from airflow.sdk.exceptions import AirflowFailException

# The job is wrong, or the data is: another try would end the same way.
FINAL_STATUSES = (2, 3)


class Outcome(NamedTuple):
    status: int
    message: str
    alarms: int | None = None


class CredibilityOperator(SparkSubmitOperator):
    """Runs one command into `results/DATE`, and forgoes the retries that cannot help.

    After `monitor`, its XCom is the count of verdicts that are not in-line, if that is known.
    """

    template_fields = (*SparkSubmitOperator.template_fields, "job", "results")

    def __init__(self, *, command: str, job: str, results: str, **kwargs: Any) -> None:
        # Not durable: a retry submits afresh, rather than reattach to an earlier try's driver.
        super().__init__(java_class="org.sparkcredibility.cli.Main", durable=False, **kwargs)
        self.command = command
        self.job = job
        self.results = results

    def overrides(self) -> list[str]:
        return list(Variable.get("credibility_overrides", default=[], deserialize_json=True))

    def execute(self, context: Context) -> Any:
        run, attempt = context["dag_run"], context["ti"]
        # A run that was triggered by hand or by an asset may have no logical date.
        date = (run.logical_date or run.run_after).strftime("%Y-%m-%d")
        results = self.results.rstrip("/")
        # One for each try: a driver that never starts must not be judged by an earlier one's file.
        status_file = f"{results}/_status/{date}-{attempt.id}-{attempt.try_number}.json"
        self.application_args = [
            self.command,
            self.job,
            *(override.replace("{date}", date) for override in self.overrides()),
            f"output.path={results}/{date}",
            f"--status-file={status_file}",
        ]
        try:
            super().execute(context)
        except Exception as error:
            fail_if_final(self.read_status(status_file) or reported_status(error))
            raise
        # In cluster mode, spark-submit may succeed although the driver did not.
        outcome = self.read_status(status_file)
        fail_if_final(outcome)
        if outcome and outcome.status != 0:
            raise RuntimeError(f"Exit status {outcome.status}: {outcome.message}")
        return outcome.alarms if outcome else None

    def read_status(self, location: str) -> Outcome | None:
        try:
            written = json.loads(storage_path(location).read_bytes())
            return Outcome(written["exit"], written["message"], written.get("alarms"))
        except Exception as error:  # Each kind of storage has errors of its own.
            self.log.warning("The status file %s cannot be read: %s", location, error)
            return None


class MonitorOperator(CredibilityOperator):
    """Sets new experience against the filed result, if there is one."""

    def overrides(self) -> list[str]:
        own = Variable.get("credibility_monitor_overrides", default=[], deserialize_json=True)
        return [*super().overrides(), *own, f"score.model={Variable.get('credibility_filed')}"]

    def execute(self, context: Context) -> Any:
        return super().execute(context) if Variable.get("credibility_filed", default=None) else None


def storage_path(location: str) -> ObjectStoragePath:
    """A URI of Hadoop's, as Airflow must be given it."""
    connection = Variable.get("credibility_results_connection", default=None)
    # Airflow would take the container in abfss://container@account for the name of a connection.
    azure = re.fullmatch(r"(?:abfs|wasb)s?://([^/@]+)@([^/.]+)[^/]*(/.*)", location)
    if not azure:
        return ObjectStoragePath(location, conn_id=connection)
    container, account, path = azure.groups()
    return ObjectStoragePath(f"abfs://{container}{path}", conn_id=connection, account_name=account)


def reported_status(error: Exception) -> Outcome | None:
    """The provider gives the exit status only in the text of its exception."""
    found = re.search(
        r"Error code is: (\d+)\.(?: Kubernetes spark exit code is: (\d+))?", str(error)
    )
    return Outcome(max(map(int, found.groups("0"))), "See the log above.") if found else None


def fail_if_final(outcome: Outcome | None) -> None:
    if outcome and outcome.status in FINAL_STATUSES:
        raise AirflowFailException(f"Exit status {outcome.status}: {outcome.message}")


with DAG(
    dag_id="credibility",
    doc_md=__doc__,
    schedule="0 2 * * *",
    start_date=datetime(2025, 1, 1, tzinfo=timezone.utc),
    catchup=False,
    max_active_runs=1,
) as dag:
    shared: dict[str, Any] = {
        "application": "{{ var.value.credibility_jar }}",
        "job": "{{ var.value.credibility_job }}",
        "retries": 2,
    }
    monitor = MonitorOperator(
        task_id="monitor",
        command="monitor",
        name="spark-credibility monitor",
        results="{{ var.value.credibility_results.rstrip('/') }}/monitored",
        **shared,
    )
    fit = CredibilityOperator(
        task_id="fit",
        command="fit",
        name="spark-credibility fit",
        results="{{ var.value.credibility_results }}",
        **shared,
    )

    @task.branch
    def judge(alarms: Any) -> str:
        return "rates_hold" if alarms == 0 else "fit"

    judge(monitor.output) >> [fit, EmptyOperator(task_id="rates_hold")]

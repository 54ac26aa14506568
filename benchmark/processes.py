"""Runs a contender as a whole process and measures it."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

HOME = Path(__file__).resolve().parent.parent
LAUNCHER = HOME / "scripts" / "credibility"
BUILD = HOME / "target" / "launcher"


@dataclass(frozen=True)
class Measurement:
    seconds: float
    peak_gigabytes: float


def run(command: Sequence[str], log: Path, environment: Mapping[str, str]) -> Measurement:
    """Ends the benchmark if the command fails: its time would mean nothing."""
    # Every contender gets the launcher's own Spark.
    inherited = {name: value for name, value in os.environ.items() if name != "SPARK_HOME"}
    with log.open("w") as output, log.with_suffix(".err").open("w") as errors:
        start = time.perf_counter()
        process = subprocess.Popen(
            command,
            stdout=output,
            stderr=errors,
            env={**inherited, "SPARK_LOCAL_IP": "127.0.0.1", **environment},
        )
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode != 0:
        sys.exit(f"Error: {' '.join(command)[:300]} failed; see {errors.name}.")
    kilobytes = usage.ru_maxrss / (1024 if sys.platform == "darwin" else 1)
    return Measurement(seconds, kilobytes / 1024**2)


def spark_submit(java_options: Sequence[str], arguments: Sequence[str]) -> list[str]:
    """The command that Spark's bin/spark-submit builds, on the launcher's jars."""
    java = Path(os.environ["JAVA_HOME"], "bin", "java") if "JAVA_HOME" in os.environ else "java"
    return [
        str(java),
        *java_options,
        f"@{HOME / 'conf' / 'java-options'}",
        "-cp",
        str(BUILD / "jars" / "*"),
        "org.apache.spark.deploy.SparkSubmit",
        *arguments,
    ]


def largest_task_result(event_logs: Path) -> int:
    """The most bytes that any task sent to the driver, from Spark's event logs."""
    sizes = [
        int(event["Task Metrics"]["Result Size"])
        for log in event_logs.glob("local-*")
        for event in map(json.loads, log.read_text().splitlines())
        if event["Event"] == "SparkListenerTaskEnd"
    ]
    return max(sizes)

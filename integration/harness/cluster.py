"""A Spark standalone cluster on loopback: a master and two workers, each a process."""

import json
import re
import urllib.request
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from harness.class_archives import quick_start, spark_home
from harness.processes import QUICK_JVM, Command, Running, started, written
from harness.product import CHECKOUT, Spark

# Every application gets one executor on each worker, and waits for both.
SETTINGS = {
    "spark.cores.max": "2",
    "spark.executor.cores": "1",
    "spark.scheduler.minRegisteredResourcesRatio": "1",
    "spark.scheduler.maxRegisteredResourcesWaitingTime": "300s",
    "spark.sql.shuffle.partitions": "4",
}

# Port 0 lets the system choose, and the daemon's log says which it was.
ADDRESS = ("--host", "127.0.0.1", "--port", "0", "--webui-port", "0")


@dataclass(frozen=True)
class Cluster:
    spark: Spark
    master: Running
    workers: dict[Path, Running]
    """By the folder that holds the worker's local disk."""

    @property
    def url(self) -> str:
        return f"spark://127.0.0.1:{port(self.master, r'Starting Spark master at spark://.*:')}"

    @property
    def rest_port(self) -> int:
        return port(self.master, "Started REST server for submitting applications on .*port ")

    def state(self) -> Any:
        web = port(self.master, r"Bound MasterWebUI to .*, and started at http://.*:")
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(f"http://127.0.0.1:{web}/json/", timeout=60) as answer:
            return json.load(answer)

    def await_driver(self, driver: str) -> str:
        """The state in which a driver that was submitted in cluster mode ends."""

        def ended() -> str | None:
            return {d["id"]: d["state"] for d in self.state()["completeddrivers"]}.get(driver)

        return self.master.await_that(ended, pause=0.3)


def port(daemon: Running, before: str) -> int:
    found = daemon.await_that(lambda: re.search(before + r"(\d+)\s", written(daemon.err)), 0.1)
    return int(found[1])


@contextmanager
def standalone(folder: Path) -> Iterator[Cluster]:
    # Spark 3.5 leaves the options of this file out when a worker starts the driver.
    driver = f'{quick_start(spark_home("spark3"))} "@{CHECKOUT}/conf/java-options"'
    spark = Spark.installed("spark3", folder, {**SETTINGS, "spark.driver.extraJavaOptions": driver})
    with ExitStack() as stack:

        def daemon(name: str, main: str, *arguments: str | Path) -> Running:
            environment = {
                **spark.environment,
                "SPARK_DAEMON_JAVA_OPTS": QUICK_JVM,
                "SPARK_MASTER_OPTS": "-Dspark.master.rest.enabled=true -Dspark.master.rest.port=0",
                "SPARK_LOCAL_DIRS": folder / name / "local",
                # PyPI's distribution does not say it where the workers look.
                "SPARK_SCALA_VERSION": "2.12",
            }
            launcher = spark.home / "bin" / "spark-class"
            words = [launcher, f"org.apache.spark.deploy.{main}", *ADDRESS, *arguments]
            return stack.enter_context(started(Command(words, environment, folder)))

        cluster = Cluster(spark, daemon("master", "master.Master"), {})
        for name in ("first", "second"):
            size = ("--cores", "2", "--memory", "3g", "--work-dir", folder / name / "work")
            cluster.workers[folder / name] = daemon(name, "worker.Worker", *size, cluster.url)
        cluster.master.await_that(lambda: cluster.state()["aliveworkers"] == 2, pause=0.3)
        yield cluster

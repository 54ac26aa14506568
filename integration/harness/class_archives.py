"""Archives of Spark's classes, from which each of the tests' many JVMs starts sooner."""

import shutil
import sys
from functools import cache
from pathlib import Path

from harness.downloads import once
from harness.processes import QUICK_JVM, Command, run

# It loads most of what a fit does, and needs no jar of the product's.
TRIAL = """
from pyspark.sql import SparkSession

spark = SparkSession.builder.getOrCreate()
spark.range(9).selectExpr("id % 2 as k", "string(id) as t").repartition(2).write.parquet("rows")
rows = spark.read.parquet("rows").where("k > 0").cache()
rows.groupBy("k").count().write.csv("counts", header=True)
spark.read.csv("counts", header=True).collect()
"""


def spark_home(name: str) -> Path:
    """spark3 or spark4, which integration/install puts beside this Python."""
    return Path(sys.prefix).parent / name / "pyspark"


@cache
def quick_start(home: Path) -> str:
    """The options of a JVM whose class path starts with this Spark's jars.

    Another JVM, or another version of Java, ignores the archive in silence.
    """
    java = Path(shutil.which("java") or "java").resolve()

    def dump(folder: Path) -> None:
        folder.mkdir()
        (folder / "trial.py").write_text(TRIAL)
        submit: list[str | Path] = [home / "bin/spark-submit", "--conf=spark.ui.enabled=false"]
        submit += [f"--driver-java-options={QUICK_JVM} -XX:DumpLoadedClassList=classes", "trial.py"]
        variables: dict[str, str | Path] = {"SPARK_HOME": home, "PYSPARK_PYTHON": sys.executable}
        run(Command(submit, variables, folder)).expect(0)
        words = [str(java), "-Xshare:dump", "-XX:+UseSerialGC", "-XX:SharedClassListFile=classes"]
        words += ["-XX:SharedArchiveFile=classes.jsa", "-cp", f"{home}/jars/*"]
        run(Command(words, {}, folder)).expect(0)

    versions = tuple(f"{path} {path.stat().st_mtime}" for path in (java, home / "jars"))
    archive = once(versions, dump) / "classes.jsa"
    return f"{QUICK_JVM} -XX:SharedArchiveFile={archive} -Xlog:disable"

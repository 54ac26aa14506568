"""The unpacked distribution archive, and the Spark distributions that run its jar."""

import tarfile
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

from harness.class_archives import quick_start, spark_home
from harness.processes import Command

CHECKOUT = Path(__file__).resolve().parents[2]
VERSION = ElementTree.parse(CHECKOUT / "pom.xml").findtext("{*}version")


@dataclass(frozen=True)
class Product:
    home: Path
    scratch: Path

    @staticmethod
    def unpack(folder: Path) -> "Product":
        archive = CHECKOUT / "target" / f"spark-credibility-{VERSION}.tar.gz"
        if not archive.exists():
            raise FileNotFoundError(f"{archive} is missing; run mvn -DskipTests package.")
        with tarfile.open(archive) as tar:
            tar.extractall(folder / "with spaces", filter="data")
        (folder / "scratch").mkdir()
        return Product.unpacked_in(folder)

    @staticmethod
    def unpacked_in(folder: Path) -> "Product":
        return Product(folder / "with spaces" / f"spark-credibility-{VERSION}", folder / "scratch")

    @property
    def jar(self) -> Path:
        return self.home / "lib" / "spark-credibility.jar"

    def job(self, name: str) -> Path:
        return self.home / "jobs" / f"{name}.conf"

    def launch(self, folder: Path, *arguments: str | Path, **environment: str | Path) -> Command:
        """The launcher: on the Spark that it fetches itself, unless SPARK_HOME is given."""
        own = {"XDG_CACHE_HOME": self.scratch, "SPARK_LOCAL_DIRS": self.scratch}
        return Command(
            [self.home / "scripts" / "credibility", *arguments],
            {**own, "CREDIBILITY_HEAP": "1g", **environment},
            folder,
        )


@dataclass(frozen=True)
class Spark:
    home: Path
    conf: Path

    @staticmethod
    def installed(name: str, conf: Path, settings: Mapping[str, str]) -> "Spark":
        """One of those that integration/install puts beside this Python."""
        home = spark_home(name)
        defaults = {
            "spark.driver.extraJavaOptions": quick_start(home),
            "spark.executor.extraJavaOptions": quick_start(home),
            # The archive of classes counts only if its jars come first, before this folder.
            "spark.driver.extraClassPath": f"{home}/jars/*",
            "spark.executor.extraClassPath": f"{home}/jars/*",
            "spark.ui.enabled": "false",
            **settings,
        }
        lines = (f"{key} {value}\n" for key, value in defaults.items())
        (conf / "spark-defaults.conf").write_text("".join(lines))
        return Spark(home, conf)

    @property
    def environment(self) -> dict[str, str | Path]:
        return {"SPARK_HOME": self.home, "SPARK_CONF_DIR": self.conf}

    def submit(self, folder: Path, *arguments: str | Path) -> Command:
        return Command([self.home / "bin" / "spark-submit", *arguments], self.environment, folder)

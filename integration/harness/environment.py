"""Fresh Python environments outside the checkout, into which the package is installed."""

import os
import shutil
import subprocess
import sys
import sysconfig
from dataclasses import dataclass
from pathlib import Path

from harness.class_archives import quick_start
from harness.processes import QUICK_JVM, Command, run
from harness.product import CHECKOUT

INSTALLER = Path(sys.prefix).parent / "installer" / "bin"
# This Python's own packages: pandas, pytest, Jupyter, and the PySpark that is only a client.
TOOLS = sysconfig.get_path("purelib")


def repository(folder: Path) -> Path:
    """A repository of the checkout's files as they stand, whether committed or not."""
    listed = subprocess.check_output(
        ["git", "ls-files", "-zco", "--exclude-standard"], cwd=CHECKOUT
    )
    for name in os.fsdecode(listed).split("\0"):
        if (CHECKOUT / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(CHECKOUT / name, folder / name)
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for words in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Copy"]):
        run(Command([*git, *words], {}, folder)).expect(0)
    return folder


@dataclass(frozen=True)
class Environment:
    home: Path
    spark: Path

    @staticmethod
    def create(home: Path, spark: str, requirement: str) -> "Environment":
        """Links one of integration/install's PySparks, so that pip need not fetch it again."""
        environment = Environment(home, Path(sys.prefix).parent / spark)
        run(Command([sys.executable, "-m", "venv", "--without-pip", home], {}, CHECKOUT)).expect(0)
        [packages] = home.glob("lib/*/site-packages")
        (packages / "spark.pth").write_text(f"{environment.spark}\n")
        pip: list[str | Path] = [INSTALLER / "pip", "--python", home / "bin" / "python"]
        quick = {"MAVEN_OPTS": QUICK_JVM}
        run(Command([*pip, "install", "--no-cache-dir", requirement], quick, home)).expect(0)
        return environment

    def command(
        self, folder: Path, name: str, *arguments: str | Path, **variables: str | Path
    ) -> Command:
        """One of the environment's commands, which sees only what pip installed there."""
        own = {"CREDIBILITY_HEAP": "1g", "SPARK_SUBMIT_OPTS": quick_start(self.spark / "pyspark")}
        return Command([self.home / "bin" / name, *arguments], {**own, **variables}, folder)

    def python(self, folder: Path, *arguments: str | Path, **variables: str | Path) -> Command:
        """The environment's Python, with the tools behind its PySpark."""
        path = {"PYTHONPATH": f"{self.spark}:{TOOLS}", "PYTHONDONTWRITEBYTECODE": "1"}
        return self.command(folder, "python", *arguments, **{**path, **variables})

"""Jars from Maven and programs from conda-forge, fetched once into the cache of the tools."""

import fcntl
import hashlib
import re
import shutil
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from harness.processes import QUICK_JVM, Command, run

CACHE = Path(sys.prefix).parent / "downloads"

CONNECTORS = (
    "io.delta:delta-spark_2.12:3.3.2",
    "io.delta:delta-storage:3.3.2",
    "org.apache.iceberg:iceberg-spark-runtime-3.5_2.12:1.10.1",
)
POSTGRES = "postgresql=17"
POSTGRES_DRIVER = "org.postgresql:postgresql:42.7.8"

COPY = "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy-dependencies"
POM = """<project><modelVersion>4.0.0</modelVersion>
<groupId>test</groupId><artifactId>test</artifactId><version>1</version>
<dependencies>{}</dependencies></project>"""
DEPENDENCY = """<dependency><groupId>{}</groupId><artifactId>{}</artifactId><version>{}</version>
<exclusions><exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion></exclusions>
</dependency>"""


def jars(*coordinates: str) -> list[Path]:
    """The jars named as group:artifact:version, without those that they depend on."""

    def fetch(folder: Path) -> None:
        folder.mkdir()
        dependencies = (DEPENDENCY.format(*jar.split(":")) for jar in coordinates)
        (folder / "pom.xml").write_text(POM.format("".join(dependencies)))
        words = ["mvn", "--batch-mode", "--quiet", COPY, "-DoutputDirectory=."]
        # The build may be running, and a local repository is not safe for two that fetch.
        words.append(f"-Dmaven.repo.local={CACHE / 'maven'}")
        run(Command(words, {"MAVEN_OPTS": QUICK_JVM}, folder)).expect(0)

    folder = once(coordinates, fetch)
    return [folder / "{1}-{2}.jar".format(*jar.split(":")) for jar in coordinates]


def conda(*packages: str) -> Path:
    """An environment with the packages, named as name=version. Their programs are in its bin/."""

    def fetch(folder: Path) -> None:
        if not shutil.which("micromamba"):
            raise FileNotFoundError(
                f"This test needs {', '.join(packages)} from conda-forge, and micromamba to"
                " install that. micromamba is not on the PATH."
            )
        channel = ["--override-channels", "--channel", "conda-forge"]
        words = ["micromamba", "create", "--yes", "--quiet", "--prefix", str(folder), *channel]
        run(Command([*words, *packages], {"MAMBA_ROOT_PREFIX": CACHE / "mamba"}, CACHE)).expect(0)

    return once(packages, fetch)


def java21() -> Path:
    """The home of the machine's own Java 21, or else of conda-forge's."""
    for release in Path("/usr/lib/jvm").glob("*/release"):
        if re.search(r'^JAVA_VERSION="21\b', release.read_text(), re.MULTILINE):
            return release.parent
    return conda("openjdk=21") / "lib" / "jvm"


def once(wanted: tuple[str, ...], make: Callable[[Path], None], cache: Path = CACHE) -> Path:
    """The folder that `make` creates, once among all processes. It counts only when that ended."""
    folder = cache / hashlib.sha256(" ".join(wanted).encode()).hexdigest()[:12]
    done = folder / "installed"
    if not done.exists():
        # Downloads share their tools' caches, and so take turns.
        with locked(CACHE / "lock" if cache == CACHE else folder.with_suffix(".lock")):
            if not done.exists():
                shutil.rmtree(folder, ignore_errors=True)
                make(folder)
                done.write_text("\n".join(wanted) + "\n")
    return folder


@contextmanager
def locked(file: Path) -> Iterator[None]:
    file.parent.mkdir(exist_ok=True)
    with file.open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield

"""The Python package: from its wheel on PySpark 3.5, and from its git URL on PySpark 4."""

import json
import shutil
import sys
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from harness.connect import connect_server
from harness.environment import TOOLS, Environment, repository
from harness.processes import QUICK_JVM, Command, run
from harness.product import CHECKOUT, VERSION
from harness.results import BICHSEL_STRAUB, CSV, premiums

INSTALLED = Path(__file__).parent / "installed"
SCRIPTS = INSTALLED / "scripts"
JOBS = CHECKOUT / "jobs"
FIT = "import pandas, spark_credibility; spark_credibility.fit(pandas.DataFrame(), contract='a')"


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    return repository(tmp_path_factory.mktemp("source"))


@pytest.fixture(scope="module")
def wheel(source, tmp_path_factory):
    """Built from the source distribution, which so is tested too."""
    folder = tmp_path_factory.mktemp("wheel")
    build = [sys.executable, "-m", "hatchling", "build", "--directory", folder, "--target"]
    run(Command([*build, "sdist"], {}, source)).expect(0)
    shutil.unpack_archive(next(folder.glob("*.tar.gz")), folder, filter="data")
    unpacked = folder / f"spark_credibility-{VERSION}"
    run(Command([*build, "wheel"], {"MAVEN_OPTS": QUICK_JVM}, unpacked)).expect(0)
    return folder / f"spark_credibility-{VERSION}-py3-none-any.whl"


@pytest.fixture(scope="module")
def python3(wheel, tmp_path_factory):
    home = tmp_path_factory.mktemp("python3") / "with spaces"
    return Environment.create(home, "spark3", f"{wheel}[spark]")


@pytest.fixture(scope="module")
def python4(source, tmp_path_factory):
    # Older versions of pip refuse a URL without a host.
    requirement = f"spark-credibility[spark] @ git+file://localhost{source}"
    return Environment.create(tmp_path_factory.mktemp("python4"), "spark4", requirement)


@pytest.fixture(params=["python3", "python4"])
def python(request):
    return request.getfixturevalue(request.param)


@pytest.fixture(scope="module")
def results(python3, tmp_path_factory):
    """What the command line makes of some jobs, for the package to match."""
    folder = tmp_path_factory.mktemp("results")
    columns = "input.columns={contract=contract, period=period, volume=volume, loss=loss}"
    book = [f"renewal.path={JOBS / 'data/drifting.csv'}", "renewal.where=year = 2025 and loss > 0"]
    book += ["renewal.columns={volume=vehicles, current-premium=loss}", "renewal.loading=1.1"]
    book += ["renewal.max-increase=0.5", "renewal.max-decrease=0.2", "renewal.minimum-rate=300"]
    random, rows = np.random.default_rng(1), np.arange(200_000)
    volume, risk = random.lognormal(size=rows.size), random.gamma(9, size=40_000)[rows // 5]
    large = {"contract": rows // 5, "period": rows % 5, "volume": volume}
    pd.DataFrame({**large, "loss": random.gamma(volume * risk)}).to_parquet(
        folder / "large.parquet"
    )
    jobs = {
        "large-claims": ["fit", JOBS / "large-claims.conf", CSV],
        "rating-factors": ["fit", JOBS / "rating-factors.conf"],
        "drifting": ["fit", JOBS / "drifting.conf", CSV, *book],
        "large": ["fit", "input.path=large.parquet", columns, CSV],
    }
    for name, job in jobs.items():
        words = ["credibility", *job, f"output.path={name}"]
        run(python3.command(folder, *words, JDK_JAVA_OPTIONS="-XX:TieredStopAtLevel=1")).expect(0)
    return folder


def test_the_wheel_has_the_jar_and_its_version(wheel):
    with zipfile.ZipFile(wheel) as files:
        assert "spark_credibility/py.typed" in files.namelist()
        with zipfile.ZipFile(files.open("spark_credibility/lib/spark-credibility.jar")) as jar:
            assert VERSION in jar.read("org/sparkcredibility/output/product.properties").decode()


def test_the_console_script_needs_no_maven(python, tmp_path):
    # Hadoop runs the other two.
    for name in ("java", "chmod", "ls"):
        (tmp_path / name).symlink_to(shutil.which(name))
    job = ["fit", JOBS / "hachemeister.conf", CSV, "output.path=result"]

    ended = run(python.command(tmp_path, "credibility", *job, PATH=tmp_path)).expect(0)

    assert premiums(tmp_path / "result") == BICHSEL_STRAUB
    assert ended.err == ""


def test_the_console_script_passes_on_options_and_the_status(python3, tmp_path):
    job = ["fit", JOBS / "hachemeister.conf", "input.columns.volume=clams"]
    options = {"CREDIBILITY_SPARK_OPTIONS": "--master local[1] --verbose"}

    ended = run(python3.command(tmp_path, "credibility", *job, **options)).expect(2)

    assert "local[1]" in ended.out + ended.err
    assert "Did you mean 'claims'?" in ended.err


def test_the_api_in_a_session_of_its_own(python, results, tmp_path):
    pytest_ = ["-m", "pytest", "-q", "-c", INSTALLED / "pytest.ini", INSTALLED]

    print(run(python.python(tmp_path, *pytest_, RESULTS=results)).expect(0).out)


def test_a_running_session_gets_the_jar_and_keeps_its_settings(python, tmp_path):
    script = [SCRIPTS / "running_session.py", "local[2]", JOBS]

    ended = run(python.command(tmp_path, "python", *script)).expect(0)

    assert json.loads(ended.out) == BICHSEL_STRAUB


def test_the_executors_of_a_cluster_get_the_jar(python3, cluster, tmp_path):
    script = [SCRIPTS / "running_session.py", cluster.url, JOBS]

    ended = run(python3.python(tmp_path, *script, **cluster.spark.environment)).expect(0)

    assert json.loads(ended.out) == BICHSEL_STRAUB


def test_the_notebook_and_the_manual_run_quietly(python4, tmp_path):
    shutil.copytree(JOBS, tmp_path / "jobs")
    pages = [CHECKOUT / "README.md", CHECKOUT / "docs" / "python.md"]
    script = [SCRIPTS / "run_notebook.py", "jobs/example.ipynb", *pages]

    run(python4.python(tmp_path, *script, JUPYTER_DATA_DIR=tmp_path, IPYTHONDIR=tmp_path)).expect(0)


@pytest.mark.parametrize(
    ("version", "words"),
    [
        (None, "Java is missing"),
        ("1.8.0_392", "Java 8, which is too old"),
        ("25.0.1", "Java 25, which is too new"),
    ],
)
def test_without_a_suitable_java_it_says_what_to_install(python3, tmp_path, version, words):
    if version:
        (tmp_path / "bin").mkdir()
        (tmp_path / "bin/java").write_text(f"#!/bin/sh\necho 'openjdk version \"{version}\"' >&2\n")
        (tmp_path / "bin/java").chmod(0o755)
    script = python3.command(tmp_path, "credibility", "--version", JAVA_HOME=tmp_path)

    for command in (script, python3.python(tmp_path, "-c", FIT, JAVA_HOME=tmp_path)):
        last = run(command).expect(1).err.splitlines()[-1]
        assert words in last
        assert "Install Java 17" in last


def test_the_api_from_a_client_of_spark_connect(python3, spark4, results, tmp_path):
    pytest_ = ["-m", "pytest", "-q", "-c", INSTALLED / "pytest.ini", "-m", "connect", INSTALLED]
    # The tools' PySpark is only a client, and the Java of the server is not in its reach.
    client = {"PYTHONPATH": TOOLS, "JAVA_HOME": tmp_path, "RESULTS": results}

    with connect_server(spark4, tmp_path) as address:
        print(run(python3.python(tmp_path, *pytest_, **client, SPARK_REMOTE=address)).expect(0).out)

        job = ["fit", JOBS / "hachemeister.conf", "output.path=result"]
        jar = next(python3.home.glob("lib/*/site-packages/spark_credibility/lib/*.jar"))
        for command in (
            spark4.submit(tmp_path, "--remote", address, jar, *job),
            python3.command(tmp_path, "credibility", *job, SPARK_REMOTE=address),
        ):
            assert "cannot run through Spark Connect" in run(command).expect(2).err


def test_a_client_without_a_server_gets_advice(python4, tmp_path):
    ended = run(python4.python(tmp_path, "-c", FIT, PYTHONPATH=TOOLS)).expect(1)

    assert "only a client for Spark Connect" in ended.err


def test_a_session_that_cannot_take_the_jar_gets_advice(python3, tmp_path):
    ended = run(python3.command(tmp_path, "python", SCRIPTS / "closed_loader.py")).expect(1)

    assert "cannot be brought into this running session" in ended.err
    assert "spark_credibility/lib/spark-credibility.jar" in ended.err.splitlines()[-1]

"""The launcher, in the archive and in a checkout, and what it shows while it runs."""

import os
import pty
import re
import shutil
import zipfile
from contextlib import suppress

import pytest

from harness.processes import run, started
from harness.product import CHECKOUT, VERSION, Product
from harness.results import BICHSEL_STRAUB, CSV, premiums, snapshot


def fit(product):
    return "fit", product.job("hachemeister"), CSV, "output.path=my result"


def test_a_task_out_of_memory_is_status_1_with_a_message(product, tmp_path):
    with (tmp_path / "one.csv").open("w") as rows:
        rows.write("policy,loss\nb,1\n")
        rows.writelines("a,1.5\na,2.5\n" * 500_000 for _ in range(30))
    job = ("input.path=one.csv", "input.columns.contract=policy", "input.columns.loss=loss")

    ended = run(product.launch(tmp_path, "fit", *job, CREDIBILITY_HEAP="512m")).expect(1)

    assert ended.err.startswith("Error: Out of memory.")


def test_the_archive_has_what_its_files_refer_to(product):
    for name in ("README.md", "LICENSE", "NOTICE", "docs/input.md", "jobs/airflow"):
        assert (product.home / name).exists()
    included = re.findall(r'include "(.*)"', (product.home / "conf/reference.conf").read_text())
    assert included
    assert all((product.home / "conf" / name).exists() for name in included)


def test_the_jar_brings_no_class_that_could_clash(product):
    with zipfile.ZipFile(product.jar) as jar:
        names = jar.namelist()
    assert "META-INF/NOTICE" in names
    assert {name.split("/")[1] for name in names if name.endswith(".class")} == {"sparkcredibility"}


def test_the_archive_runs_from_elsewhere_and_stays_unchanged(product, tmp_path):
    before = snapshot(product.home)

    ended = run(product.launch(tmp_path, *fit(product))).expect(0)

    assert premiums(tmp_path / "my result") == BICHSEL_STRAUB
    assert os.listdir(tmp_path) == ["my result"]
    assert ended.err == ""
    assert snapshot(product.home) == before


def test_it_takes_the_spark_in_spark_home(product, spark3, tmp_path):
    cache = tmp_path / "cache"

    command = product.launch(tmp_path, *fit(product), **spark3.environment, XDG_CACHE_HOME=cache)
    ended = run(command).expect(0)

    assert premiums(tmp_path / "my result") == BICHSEL_STRAUB
    assert ended.err == ""
    assert not list(cache.rglob("*.jar"))


def test_a_spark_home_without_spark_is_named(product, tmp_path):
    ended = run(product.launch(tmp_path, "--version", SPARK_HOME=tmp_path)).expect(1)

    assert f"SPARK_HOME is {tmp_path}" in ended.err


@pytest.mark.parametrize(
    ("version", "hadoop", "words"),
    [
        ("1.8.0_392", "3.5.0", "Java 8, which is too old. Install Java 17 or 21"),
        ("25.0.1+8", None, "Java 25, which is too new for this Spark. Install Java 17 or 21"),
        ("23", "3.4.1", "Java 23, which is too new"),
        ("25.0.1+8", "3.5.0", "submitted"),
        ("21.0.4+7", "3.3.4", "submitted"),
    ],
)
def test_a_java_that_does_not_suit_spark_is_named(product, tmp_path, version, hadoop, words):
    for folder in ("bin", "jars"):
        (tmp_path / folder).mkdir()
    (tmp_path / f"jars/hadoop-client-api-{hadoop}.jar").touch()
    for name, says in (("java", f'full version "{version}"'), ("spark-submit", "submitted")):
        (tmp_path / "bin" / name).write_text(f"#!/bin/sh\necho '{says}' >&2\n")
        (tmp_path / "bin" / name).chmod(0o755)
    homes = {"JAVA_HOME": tmp_path, "SPARK_HOME": tmp_path if hadoop else ""}

    ended = run(product.launch(tmp_path, "--version", **homes))

    assert words in ended.expect(0 if words == "submitted" else 1).err


def test_a_checkout_builds_at_first_and_after_a_change(spark3, tmp_path):
    checkout = Product(tmp_path / "a checkout", tmp_path)
    for name in ("src/main", "scripts", "conf", ".mvn"):
        shutil.copytree(CHECKOUT / name, checkout.home / name)
    shutil.copy(CHECKOUT / "pom.xml", checkout.home)
    version = checkout.launch(tmp_path, "--version", **spark3.environment)

    first, second = run(version).expect(0), run(version).expect(0)
    source = checkout.home / "src/main/java/org/sparkcredibility/output/Product.java"
    source.write_text(source.read_text().replace('"spark-credibility"', '"changed"'))
    third = run(version).expect(0)

    assert ["Building" in ended.err for ended in (first, second, third)] == [True, False, True]
    assert first.out == second.out == f"spark-credibility {VERSION}\n"
    assert third.out == f"changed {VERSION}\n"


def standard_error(command, reader, writer):
    with started(command, stderr=writer) as running, open(reader, "rb", buffering=0) as stream:
        os.close(writer)
        shown = b""
        # A pseudo-terminal ends with an error where a pipe ends with no bytes.
        with suppress(OSError):
            while more := stream.read(4096):
                shown += more
        assert "\x1b" not in running.wait().expect(0).out
    return shown.decode()


def test_progress_shows_on_a_terminal_and_is_cleared(product, tmp_path):
    shown = standard_error(product.launch(tmp_path, *fit(product), TERM="xterm"), *pty.openpty())

    assert re.search(r"\[\d+ s\] write premiums: \d+ of \d+ tasks", shown)
    assert shown.endswith("\r\x1b[K")
    assert "\n" not in shown


def test_no_progress_goes_into_a_pipe(product, tmp_path):
    assert standard_error(product.launch(tmp_path, *fit(product), TERM="xterm"), *os.pipe()) == ""

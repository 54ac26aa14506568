"""The manual: its commands run as written, and its links lead somewhere."""

import re
import shutil

import pytest

from harness.processes import Command, run
from harness.product import CHECKOUT

PAGES = [CHECKOUT / "README.md", *sorted((CHECKOUT / "docs").rglob("*.md"))]
# Maven's commands are those that lead up to this test, and the benchmark is no part of the tests.
ELSEWHERE = ("mvn ", "scripts/benchmark")


def commands(page):
    blocks = re.findall(r"^```sh\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)
    lines = "".join(blocks).replace("\\\n", "").splitlines()
    return [line for line in lines if not line.startswith(ELSEWHERE)]


def name(page):
    return str(page.relative_to(CHECKOUT))


@pytest.mark.parametrize("page", [page for page in PAGES if commands(page)], ids=name)
def test_the_commands_run(page, product, spark3, tmp_path):
    shutil.copytree(product.home / "jobs", tmp_path / "jobs")
    (tmp_path / "scripts").symlink_to(product.home / "scripts")
    (tmp_path / "target").symlink_to(product.jar.parent)
    environment = {**product.launch(tmp_path).environment, "SPARK_CONF_DIR": spark3.conf}
    submit = (
        f'spark-submit() {{ SPARK_HOME="{spark3.home}" "{spark3.home}/bin/spark-submit" "$@"; }}'
    )

    for line in commands(page):
        assert (
            run(Command(["bash", "-c", f"{submit}\n{line}"], environment, tmp_path)).expect(0).out
        )


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_the_links_lead_somewhere():
    links = [
        (page, *target.partition("#")[::2])
        for page in PAGES
        for target in re.findall(r"\]\((?!https?:)([^) ]+)\)", page.read_text())
    ]
    assert links
    for page, file, anchor in links:
        target = page.parent / file if file else page
        assert target.exists(), f"{name(page)}: {file}"
        assert not anchor or anchor in anchors(target), f"{name(page)}: {file}#{anchor}"

import pytest

pytest.register_assert_rewrite("harness")

from harness import cluster as clusters  # noqa: E402
from harness.downloads import once  # noqa: E402
from harness.processes import run  # noqa: E402
from harness.product import Product, Spark  # noqa: E402
from harness.results import CSV  # noqa: E402

# The files that take longest start first, so that no worker is left with one of them at the end.
LONGEST = ["python", "s3", "airflow", "yarn", "catalogs", "launcher", "cluster", "publishing"]


def pytest_collection_modifyitems(items):
    places = {f"test_{name}": place for place, name in enumerate(LONGEST)}
    items.sort(key=lambda item: places.get(item.path.stem, len(places)))


@pytest.fixture(scope="session")
def shared(tmp_path_factory, worker_id):
    """A folder that all workers of this run see."""
    own = tmp_path_factory.getbasetemp()
    return (own if worker_id == "master" else own.parent) / "shared"


@pytest.fixture(scope="session")
def product(shared):
    def unpack(folder):
        product = Product.unpack(folder)
        # The first run fetches Spark's jars and prepares a faster start, and says so.
        run(product.launch(product.scratch, "solve", product.job("known-claims"))).expect(0)

    return Product.unpacked_in(once(("product",), unpack, shared))


@pytest.fixture(scope="session")
def local_result(product, shared):
    """Runs a command in local mode on Spark 3.5, once however many tests ask."""

    def result(*arguments):
        def make(folder):
            folder.mkdir()
            run(product.launch(folder, *arguments, CSV, "output.path=result")).expect(0)

        return once(tuple(map(str, arguments)), make, shared) / "result"

    return result


@pytest.fixture(scope="session")
def jar(product, tmp_path_factory):
    """The jar alone, away from the rest of the archive."""
    jar = tmp_path_factory.mktemp("jar") / product.jar.name
    jar.write_bytes(product.jar.read_bytes())
    return jar


@pytest.fixture(scope="session")
def spark3(tmp_path_factory):
    return Spark.installed("spark3", tmp_path_factory.mktemp("spark3"), {})


@pytest.fixture(scope="session")
def spark4(tmp_path_factory):
    ansi = {"spark.sql.ansi.enabled": "true"}
    return Spark.installed("spark4", tmp_path_factory.mktemp("spark4"), ansi)


@pytest.fixture(scope="session")
def cluster(tmp_path_factory):
    with clusters.standalone(tmp_path_factory.mktemp("cluster")) as up:
        yield up

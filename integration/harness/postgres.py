"""A PostgreSQL server on loopback."""

import os
import shutil
import signal
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from harness.downloads import CACHE, POSTGRES, conda
from harness.processes import Command, free_port, run, started, written

USER = "actuary"
PASSWORD = "correct-horse"


@dataclass(frozen=True)
class Postgres:
    home: Path
    port: int

    @property
    def url(self) -> str:
        return f"jdbc:postgresql://127.0.0.1:{self.port}/postgres"

    def execute(self, *statements: str) -> None:
        words: list[str | Path] = [self.home / "bin/psql", "--no-psqlrc", "--set=ON_ERROR_STOP=1"]
        words += ["--host=127.0.0.1", f"--port={self.port}", f"--username={USER}", "postgres"]
        words += [f"--command={statement}" for statement in statements]
        run(Command(words, {"PGPASSWORD": PASSWORD}, self.home)).expect(0)


@contextmanager
def postgres() -> Iterator[Postgres]:
    # It refuses to run as root, and no other user can enter root's cache or pytest's folders.
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        server = Postgres(folder / "programs", free_port())
        clone: list[str | Path] = ["micromamba", "create", "--yes", "--quiet", "--offline"]
        clone += ["--clone", conda(POSTGRES), "--prefix", server.home]
        run(Command(clone, {"MAMBA_ROOT_PREFIX": CACHE / "mamba"}, folder)).expect(0)
        (folder / "password").write_text(PASSWORD)
        user: list[str | Path] = []
        if os.geteuid() == 0:
            shutil.chown(folder, "nobody")
            user = ["setpriv", "--reuid=nobody", "--regid=65534", "--clear-groups"]

        create = [*user, server.home / "bin/initdb", "--pgdata=data", f"--username={USER}"]
        create += ["--pwfile=password", "--auth=scram-sha-256", "--locale=C", "--encoding=UTF8"]
        run(Command([*create, "--no-sync"], {}, folder)).expect(0)
        serve = [*user, server.home / "bin/postgres", "-D", "data", "-h", "127.0.0.1"]
        with started(Command([*serve, "-p", str(server.port), "-k", ""], {}, folder)) as running:
            running.await_that(lambda: "ready to accept" in written(running.err), pause=0.1)
            try:
                yield server
            finally:
                # Killed, it would leave its shared memory behind.
                running.process.send_signal(signal.SIGINT)
                running.wait()

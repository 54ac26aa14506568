"""Child processes that end with their test."""

import os
import socket
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO, TypeVar

import psutil

T = TypeVar("T")

# Seconds. It only ends a test that hangs, so it is far above what a loaded machine needs.
PATIENCE = 400

# These runs are too short to repay the optimising compiler, or a collection as classes are loaded.
QUICK_JVM = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:MetaspaceSize=256m"

# Settings of the developer's own that would change what is tested, or where it connects.
FOREIGN = ("SPARK_", "PYSPARK_", "HADOOP_", "YARN_", "CREDIBILITY_", "AIRFLOW", "OTEL_", "AWS_")


@dataclass(frozen=True)
class Command:
    words: Sequence[str | Path]
    environment: Mapping[str, str | Path]
    folder: Path


@dataclass(frozen=True)
class Ended:
    status: int
    out: str
    err: str

    def expect(self, status: int) -> "Ended":
        if self.status != status:
            raise AssertionError(f"exit {self.status}, not {status}\n{self.out}\n{self.err}")
        return self


@dataclass(frozen=True)
class Running:
    process: subprocess.Popen[bytes]
    out: IO[bytes]
    err: IO[bytes]

    def wait(self) -> Ended:
        return Ended(self.process.wait(PATIENCE), written(self.out), written(self.err))

    def await_that(self, condition: Callable[[], T | None], pause: float = 0.005) -> T:
        """The condition's first true value, which must come while the process lives."""
        deadline = time.monotonic() + PATIENCE
        while not (value := condition()):
            if self.process.poll() is not None or time.monotonic() > deadline:
                raise AssertionError(f"waited in vain\n{written(self.out)}\n{written(self.err)}")
            time.sleep(pause)
        return value

    def family(self) -> list[psutil.Process]:
        if self.process.poll() is not None:
            return []
        parent = psutil.Process(self.process.pid)
        return [parent, *parent.children(recursive=True)]


def written(stream: IO[bytes]) -> str:
    return os.pread(stream.fileno(), 1 << 24, 0).decode(errors="replace")


@contextmanager
def started(command: Command, stderr: int | None = None) -> Iterator[Running]:
    """Standard error is kept, unless it is given a file descriptor."""
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(FOREIGN)}
    loopback = {"SPARK_LOCAL_IP": "127.0.0.1", "SPARK_LOCAL_HOSTNAME": "127.0.0.1"}
    with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err:
        process = subprocess.Popen(
            command.words,
            cwd=command.folder,
            env={**inherited, **loopback, "no_proxy": "127.0.0.1", **command.environment},
            stdin=subprocess.DEVNULL,
            stdout=out,
            stderr=err if stderr is None else stderr,
        )
        running = Running(process, out, err)
        try:
            yield running
        finally:
            for member in running.family():
                with suppress(psutil.NoSuchProcess):
                    member.kill()
            process.wait()


def run(command: Command) -> Ended:
    with started(command) as running:
        return running.wait()


def listening(process: psutil.Process) -> set[str]:
    """The addresses on which the process accepts connections."""
    try:
        connections = process.net_connections("tcp")
    except psutil.NoSuchProcess:  # Hadoop starts short-lived commands.
        return set()
    return {
        connection.laddr.ip.removeprefix("::ffff:")
        for connection in connections
        if connection.status == psutil.CONN_LISTEN and connection.laddr
    }


def free_port() -> int:
    """For a server that cannot choose its own and say which it was."""
    with socket.create_server(("127.0.0.1", 0)) as taken:
        return int(taken.getsockname()[1])

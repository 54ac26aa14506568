"""MinIO on loopback, behind a proxy that sees every request of the product's."""

import hashlib
import json
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, field
from http.client import HTTPConnection
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import quote, unquote
from xml.etree import ElementTree

from harness import downloads
from harness.processes import PATIENCE, Command, free_port, run, started
from harness.product import Spark

MINIO = "minio-server=2025.01.20.14.49.07"
JARS = ("org.apache.hadoop:hadoop-aws:3.3.4", "com.amazonaws:aws-java-sdk-bundle:1.12.262")
BUCKET = "pricing"
USER, PASSWORD = "pricing-user", "pricing-password"
KEYS = {"AWS_ACCESS_KEY_ID": USER, "AWS_SECRET_ACCESS_KEY": PASSWORD}
REGION = "us-east-1"


@dataclass(frozen=True)
class Store:
    """The one bucket, as the tests themselves read and write it."""

    port: int

    def ask(self, method: str, target: str, body: bytes | None = None) -> bytes:
        with closing(HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)) as connection:
            connection.request(method, target, body)
            answer = connection.getresponse()
            if answer.status >= 300:
                raise ConnectionError(f"{method} {target}: {answer.status} {answer.read()!r}")
            return answer.read()

    def signed(self, service: str, method: str, target: str, body: str) -> str:
        signature = ["--aws-sigv4", f"aws:amz:{REGION}:{service}", "--user", f"{USER}:{PASSWORD}"]
        digest = f"x-amz-content-sha256: {hashlib.sha256(body.encode()).hexdigest()}"
        request = ["-X", method, "-H", digest, "-d", body, f"http://127.0.0.1:{self.port}/{target}"]
        words = ["curl", "--fail-with-body", *signature, *request]
        return run(Command(words, {}, Path.cwd())).expect(0).out

    def temporary_keys(self) -> dict[str, str]:
        """Keys that hold only with their session token, as variables of the environment."""
        answer = self.signed("sts", "POST", "", "Action=AssumeRole&Version=2011-06-15")
        names = {
            "AWS_ACCESS_KEY_ID": "AccessKeyId",
            "AWS_SECRET_ACCESS_KEY": "SecretAccessKey",
            "AWS_SESSION_TOKEN": "SessionToken",
        }
        tree = ElementTree.fromstring(answer)
        return {variable: tree.findtext(".//{*}" + name, "") for variable, name in names.items()}

    def get(self, key: str) -> bytes:
        return self.ask("GET", f"/{BUCKET}/{quote(key)}")

    def put(self, key: str, content: bytes) -> None:
        self.ask("PUT", f"/{BUCKET}/{quote(key)}", content)

    def sizes(self, folder: str) -> dict[str, int]:
        """By the path from the folder. That of an empty folder ends in a slash."""
        listing = self.ask("GET", f"/{BUCKET}?list-type=2&prefix={quote(folder)}/")
        return {
            entry.findtext("{*}Key", "")[len(folder) + 1 :]: int(entry.findtext("{*}Size", ""))
            for entry in ElementTree.fromstring(listing).findall("{*}Contents")
        }

    def download(self, folder: str, target: Path) -> Path:
        for name in self.sizes(folder):
            if name and not name.endswith("/"):
                (target / name).parent.mkdir(parents=True, exist_ok=True)
                (target / name).write_bytes(self.get(f"{folder}/{name}"))
        return target


@contextmanager
def minio(folder: Path) -> Iterator[Store]:
    program = downloads.conda(MINIO) / "bin" / "minio"
    store = Store(free_port())
    environment: dict[str, str | Path] = {
        "HOME": folder,
        "MINIO_ROOT_USER": USER,
        "MINIO_ROOT_PASSWORD": PASSWORD,
        "MINIO_UPDATE": "off",
        "MINIO_BROWSER": "off",
    }
    words: list[str | Path] = [program, "server", "--address", f"127.0.0.1:{store.port}", "data"]

    def ready() -> bool:
        with suppress(OSError):
            store.ask("GET", "/minio/health/cluster")
            return True
        return False

    with started(Command(words, environment, folder)) as server:
        server.await_that(ready, pause=0.2)
        store.signed("s3", "PUT", BUCKET, "")
        # This spares the tests' own requests a signature. One with a wrong signature still fails.
        everything = [f"arn:aws:s3:::{BUCKET}", f"arn:aws:s3:::{BUCKET}/*"]
        rule = {"Effect": "Allow", "Principal": "*", "Action": "s3:*", "Resource": everything}
        policy = json.dumps({"Version": "2012-10-17", "Statement": [rule]})
        store.signed("s3", "PUT", f"{BUCKET}?policy=", policy)
        yield store


@dataclass(frozen=True)
class Request:
    method: str
    """As in HTTP, or COPY."""
    key: str
    query: str
    source: str
    """The key that is copied."""

    @property
    def changes(self) -> bool:
        return self.method not in ("GET", "HEAD")


@dataclass
class Proxy:
    store: Store
    port: int = 0
    requests: list[Request] = field(default_factory=list)
    admit: Callable[[Request], bool] = lambda _: True
    """Is asked before each request, in its own thread. One that it refuses never arrives."""

    def submit(
        self, spark: Spark, folder: Path, *arguments: str | Path, keys: Mapping[str, str] = KEYS
    ) -> Command:
        """For Spark 3.5. The provider reads only Hadoop's settings, where Spark puts the keys."""
        kind = "Temporary" if "AWS_SESSION_TOKEN" in keys else "Simple"
        jars = [spark.home / "jars" / "*", *downloads.jars(*JARS)]
        settings = {
            "endpoint": f"http://127.0.0.1:{self.port}",
            "endpoint.region": REGION,
            "path.style.access": "true",
            "connection.ssl.enabled": "false",
            "aws.credentials.provider": f"org.apache.hadoop.fs.s3a.{kind}AWSCredentialsProvider",
        }
        command = spark.submit(
            folder,
            "--master=local[2]",
            f"--driver-class-path={':'.join(map(str, jars))}",
            *(f"--conf=spark.hadoop.fs.s3a.{key}={value}" for key, value in settings.items()),
            *arguments,
        )
        return Command(command.words, {**command.environment, **keys}, folder)


@contextmanager
def proxy(store: Store) -> Iterator[Proxy]:
    watched = Proxy(store)

    class Forwarder(BaseHTTPRequestHandler):
        protocol_version = "HTTP/1.1"
        disable_nagle_algorithm = True

        def handle(self) -> None:
            with suppress(ConnectionError):  # The client was killed.
                super().handle()

        def forward(self) -> None:
            length = int(self.headers.get("Content-Length", 0))
            body = self.rfile.read(length)
            path, _, query = self.path.partition("?")
            source = key(self.headers.get("x-amz-copy-source", ""))
            request = Request("COPY" if source else self.command, key(path), query, source)
            watched.requests.append(request)
            if len(body) < length or not watched.admit(request):
                self.close_connection = True
                return
            del self.headers["Expect"]
            with closing(HTTPConnection("127.0.0.1", store.port, timeout=PATIENCE)) as connection:
                connection.request(self.command, self.path, body, dict(self.headers))
                answer = connection.getresponse()
                content = answer.read()
            self.send_response_only(answer.status)
            for name, value in answer.getheaders():
                if name.lower() not in ("transfer-encoding", "connection"):
                    self.send_header(name, value)
            if answer.getheader("Content-Length") is None:
                self.send_header("Content-Length", str(len(content)))
            self.end_headers()
            self.wfile.write(content)

        do_GET = do_HEAD = do_PUT = do_POST = do_DELETE = forward  # noqa: N815

    class Server(ThreadingHTTPServer):
        request_queue_size = 128

    with Server(("127.0.0.1", 0), Forwarder) as server:
        watched.port = server.server_port
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield watched
        finally:
            server.shutdown()


def key(path: str) -> str:
    """Without the bucket."""
    return unquote(path).lstrip("/").partition("/")[2]

"""HDFS and YARN on loopback: a NameNode, a DataNode, a ResourceManager and a NodeManager."""

import shutil
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

from harness import downloads
from harness.class_archives import quick_start, spark_home
from harness.processes import QUICK_JVM, Command, Ended, Running, free_port, run, started, written
from harness.product import Spark

JARS = (
    "org.apache.hadoop:hadoop-client-minicluster:3.5.0",
    "org.apache.hadoop:hadoop-client-api:3.5.0",
    "org.apache.hadoop:hadoop-client-runtime:3.5.0",
    "org.bouncycastle:bcpkix-jdk18on:1.78.1",
    "org.bouncycastle:bcprov-jdk18on:1.78.1",
    "org.bouncycastle:bcutil-jdk18on:1.78.1",
    "org.slf4j:slf4j-reload4j:1.7.36",
    "org.slf4j:slf4j-api:1.7.36",
    "ch.qos.reload4j:reload4j:1.2.22",
    "commons-logging:commons-logging:1.3.0",
)

LOG = """\
log4j.rootLogger=INFO,console
log4j.appender.console=org.apache.log4j.ConsoleAppender
log4j.appender.console.target=System.err
log4j.appender.console.layout=org.apache.log4j.SimpleLayout
"""

ANY_PORT = "127.0.0.1:0"


@dataclass(frozen=True)
class Hadoop:
    folder: Path
    spark: Spark
    daemons: list[Running]

    @property
    def conf(self) -> Path:
        return self.folder / "conf"

    def java(self, main: str, *arguments: str | Path) -> Command:
        java = Path(shutil.which("java") or "java").resolve()
        path = ":".join(map(str, [self.conf, *downloads.jars(*JARS)]))
        options = [*QUICK_JVM.split(), "-Xmx400m", "--add-opens=java.base/java.lang=ALL-UNNAMED"]
        return Command(
            [java, *options, "-cp", path, f"org.apache.hadoop.{main}", *arguments],
            {"JAVA_HOME": java.parents[1]},
            self.folder,
        )

    def fs(self, *arguments: str | Path) -> Ended:
        """As the command hadoop fs."""
        return run(self.java("fs.FsShell", *arguments)).expect(0)

    def submit(self, folder: Path, mode: str, *arguments: str | Path) -> Command:
        command = self.spark.submit(folder, "--master=yarn", f"--deploy-mode={mode}", *arguments)
        return Command(command.words, {**command.environment, "HADOOP_CONF_DIR": self.conf}, folder)


def configure(folder: Path) -> None:
    conf = folder / "conf"
    conf.mkdir()
    (conf / "log4j.properties").write_text(LOG)
    write_settings(
        conf / "core-site.xml",
        {"fs.defaultFS": f"hdfs://127.0.0.1:{free_port()}", "hadoop.tmp.dir": f"{folder}/data"},
    )
    write_settings(
        conf / "hdfs-site.xml",
        {
            "dfs.replication": "1",
            "dfs.namenode.http-address": ANY_PORT,
            "dfs.datanode.hostname": "127.0.0.1",
            **{f"dfs.datanode.{kind}address": ANY_PORT for kind in ("", "http.", "ipc.")},
        },
    )
    services = ("", "scheduler.", "resource-tracker.", "admin.", "webapp.")
    scheduler = "org.apache.hadoop.yarn.server.resourcemanager.scheduler.fifo.FifoScheduler"
    write_settings(
        conf / "yarn-site.xml",
        {
            **{f"yarn.resourcemanager.{s}address": f"127.0.0.1:{free_port()}" for s in services},
            "yarn.resourcemanager.hostname": "127.0.0.1",
            "yarn.resourcemanager.scheduler.class": scheduler,
            "yarn.resourcemanager.nodemanagers.heartbeat-interval-ms": "200",
            **{f"yarn.nodemanager.{s}address": ANY_PORT for s in ("", "localizer.", "webapp.")},
            "yarn.nodemanager.hostname": "127.0.0.1",
            "yarn.nodemanager.log-dirs": f"{folder}/logs",
            "yarn.nodemanager.pmem-check-enabled": "false",
            "yarn.nodemanager.vmem-check-enabled": "false",
            "yarn.nodemanager.disk-health-checker.enable": "false",
        },
    )


def write_settings(file: Path, settings: Mapping[str, str]) -> None:
    root = ElementTree.Element("configuration")
    for name, value in settings.items():
        entry = ElementTree.SubElement(root, "property")
        ElementTree.SubElement(entry, "name").text = name
        ElementTree.SubElement(entry, "value").text = value
    ElementTree.ElementTree(root).write(file)


def spark_on_yarn(folder: Path) -> Spark:
    home = spark_home("spark3")
    settings = {
        "spark.yarn.jars": f"local:{home}/jars/*",
        "spark.yarn.maxAppAttempts": "1",
        "spark.yarn.report.interval": "200ms",
        "spark.yarn.am.extraJavaOptions": quick_start(home),
        "spark.executor.instances": "1",
        "spark.executor.cores": "2",
    }
    for process in ("spark.yarn.appMasterEnv", "spark.executorEnv"):
        for name in ("SPARK_LOCAL_IP", "SPARK_LOCAL_HOSTNAME"):
            settings[f"{process}.{name}"] = "127.0.0.1"
    return Spark.installed("spark3", folder, settings)


@contextmanager
def hdfs_and_yarn(folder: Path) -> Iterator[Hadoop]:
    configure(folder)
    hadoop = Hadoop(folder, spark_on_yarn(folder), [])
    with ExitStack() as stack:

        def daemon(main: str) -> Running:
            hadoop.daemons.append(stack.enter_context(started(hadoop.java(main))))
            return hadoop.daemons[-1]

        def await_log(daemon: Running, text: str) -> None:
            daemon.await_that(lambda: text in written(daemon.err), pause=0.2)

        manager = daemon("yarn.server.resourcemanager.ResourceManager")
        run(hadoop.java("hdfs.server.namenode.NameNode", "-format")).expect(0)
        await_log(daemon("hdfs.server.namenode.NameNode"), "NameNode RPC up at")
        data_node = daemon("hdfs.server.datanode.DataNode")
        await_log(manager, "Transitioned to active state")
        await_log(daemon("yarn.server.nodemanager.NodeManager"), "Registered with ResourceManager")
        await_log(data_node, "sent block report")
        yield hadoop

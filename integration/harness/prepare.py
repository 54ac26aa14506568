"""Fetches and builds ahead what the tests would otherwise wait for. It needs no jar."""

from harness import downloads, hadoop, s3
from harness.class_archives import quick_start, spark_home

if __name__ == "__main__":
    for name in ("spark3", "spark4"):
        quick_start(spark_home(name))
    for jars in (hadoop.JARS, s3.JARS, downloads.CONNECTORS, [downloads.POSTGRES_DRIVER]):
        downloads.jars(*jars)
    for package in (s3.MINIO, downloads.POSTGRES):
        downloads.conda(package)
    downloads.java21()

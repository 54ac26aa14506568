package org.sparkcredibility;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.spark.sql.SparkSession;

/** The one Spark session that all tests share. ANSI is on, as it is by default in Spark 4. */
public final class TestSpark {
  private static final SparkSession SESSION = start();

  private TestSpark() {}

  public static SparkSession session() {
    return SESSION;
  }

  private static SparkSession start() {
    try {
      Path warehouse =
          Files.createTempDirectory(Files.createDirectories(Path.of("target")), "spark");
      return SparkSession.builder()
          .master("local[2]")
          .config("spark.ui.enabled", "false")
          .config("spark.driver.host", "127.0.0.1")
          .config("spark.driver.bindAddress", "127.0.0.1")
          .config("spark.sql.ansi.enabled", "true")
          .config("spark.sql.shuffle.partitions", "3")
          .config("spark.sql.warehouse.dir", warehouse.toAbsolutePath().toString())
          .getOrCreate();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

package org.sparkcredibility;

import com.holdenkarau.spark.testing.JavaDataFrameSuiteBase;
import com.holdenkarau.spark.testing.SparkSessionProvider;
import java.util.function.Supplier;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * The one Spark session that all tests share. ANSI is on, as it is by default in Spark 4. Tables
 * are shuffled into three partitions, and CSV files into the number that the product chooses.
 */
public final class TestSpark extends JavaDataFrameSuiteBase {
  private static final String PARTITIONS = "spark.sql.shuffle.partitions";
  private static final TestSpark SUITE = new TestSpark();

  static {
    SUITE.runBefore();
    session().conf().set(PARTITIONS, "3");
  }

  private TestSpark() {}

  public static SparkSession session() {
    return SparkSessionProvider.sparkSession();
  }

  /** The same schema, and the same rows in the same order. */
  public static void assertSameTable(Dataset<Row> expected, Dataset<Row> actual) {
    SUITE.assertDataFrameEquals(expected, actual, differences -> scala.runtime.BoxedUnit.UNIT);
  }

  /** Lets the product choose the number of partitions for tables too. */
  public static <T> T withAutomaticPartitions(Supplier<T> work) {
    session().conf().unset(PARTITIONS);
    try {
      return work.get();
    } finally {
      session().conf().set(PARTITIONS, "3");
    }
  }

  @Override
  public SparkConf conf() {
    return new SparkConf()
        .setMaster("local[2]")
        .setAppName("tests")
        .set("spark.ui.enabled", "false")
        .set("spark.driver.host", "127.0.0.1")
        .set("spark.driver.bindAddress", "127.0.0.1")
        .set("spark.sql.ansi.enabled", "true")
        // On tables this small, planning each stage anew and compressing cost more than they save.
        .set("spark.sql.adaptive.enabled", "false")
        .set("spark.shuffle.compress", "false")
        .set("spark.shuffle.checksum.enabled", "false")
        .set("spark.broadcast.compress", "false")
        .set("spark.ui.retainedJobs", "10")
        .set("spark.ui.retainedStages", "10")
        .set("spark.sql.ui.retainedExecutions", "10");
  }

  @Override
  public boolean enableHiveSupport() {
    return false;
  }
}

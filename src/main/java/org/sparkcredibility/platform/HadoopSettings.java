package org.sparkcredibility.platform;

import java.util.HashMap;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkConf;
import org.apache.spark.deploy.SparkHadoopUtil;
import org.apache.spark.sql.SparkSession;

/** Finds the file system settings that Spark itself would write with. */
public final class HadoopSettings {
  /** Marks an application whose session has no settings of its own, as the command line's. */
  public static final String PLAIN_SESSION = "spark.credibility.plainSession";

  private HadoopSettings() {}

  /**
   * A copy of Hadoop's settings with the session's, where notebooks set their credentials. Asking
   * the session starts Spark SQL, which takes time, so a {@link #PLAIN_SESSION} is not asked.
   */
  public static Configuration of(SparkSession spark) {
    SparkConf conf = spark.sparkContext().getConf();
    if (!conf.contains(PLAIN_SESSION)) {
      return spark.sessionState().newHadoopConf();
    }
    return withAll(new Configuration(spark.sparkContext().hadoopConfiguration()), conf);
  }

  /**
   * Hadoop's settings before Spark has started. Spark's own code builds them, since it takes keys
   * and tokens from the environment as well as from {@code spark.hadoop.*}.
   */
  public static Configuration of(SparkConf conf) {
    return withAll(SparkHadoopUtil.get().newConfiguration(conf), conf);
  }

  /**
   * The settings as plain values for a task. Hadoop's own serialised form is slow: it zips each
   * key's origin.
   */
  public static Map<String, String> pack(Configuration hadoop) {
    Map<String, String> values = new HashMap<>();
    hadoop.forEach(setting -> values.put(setting.getKey(), setting.getValue()));
    return values;
  }

  public static Configuration unpack(Map<String, String> values) {
    Configuration hadoop = new Configuration(false);
    values.forEach(hadoop::set);
    return hadoop;
  }

  private static Configuration withAll(Configuration hadoop, SparkConf conf) {
    for (var setting : conf.getAll()) {
      hadoop.set(setting._1(), setting._2());
    }
    return hadoop;
  }
}

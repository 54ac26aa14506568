package org.sparkcredibility.platform;

import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;

/** Finds the file system settings that Spark itself would write with. */
public final class HadoopSettings {
  private HadoopSettings() {}

  /** Includes those set on the session, as notebooks set their credentials. */
  public static Configuration of(SparkSession spark) {
    return spark.sessionState().newHadoopConf();
  }

  /**
   * The same for a session on which nothing was set, without the time that Spark SQL takes to
   * start.
   */
  public static Configuration ofNewSession(SparkSession spark) {
    Configuration hadoop = new Configuration(spark.sparkContext().hadoopConfiguration());
    for (var setting : spark.sparkContext().getConf().getAll()) {
      hadoop.set(setting._1(), setting._2());
    }
    return hadoop;
  }
}

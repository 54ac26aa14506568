package org.sparkcredibility.platform;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.SparkSession;

/** The {@code spark.sql} settings that somebody has given a session. */
public final class SqlSettings {
  private SqlSettings() {}

  /** The settings by key. For a {@link HadoopSettings#PLAIN_SESSION}, Spark SQL is not started. */
  public static Map<String, String> of(SparkSession spark) {
    Map<String, String> settings = new HashMap<>();
    SparkConf conf = spark.sparkContext().getConf();
    if (conf.contains(HadoopSettings.PLAIN_SESSION)) {
      Stream.of(conf.getAll()).forEach(setting -> settings.put(setting._1(), setting._2()));
    } else {
      settings.putAll(ScalaValues.map(spark.conf().getAll()));
    }
    settings.keySet().removeIf(key -> !key.startsWith("spark.sql."));
    return settings;
  }
}

package org.sparkcredibility.platform;

import java.util.function.Supplier;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.sql.SparkSession;
import org.sparkcredibility.InvalidDataException;
import org.sparkcredibility.InvalidJobException;

/** Runs Spark actions under a name. */
public final class SparkJobs {
  /** The local property that holds the name, which Spark's UI shows. */
  public static final String DESCRIPTION = "spark.job.description";

  private SparkJobs() {}

  /** Leaves the caller's own description as it was, and unwraps what an executor refused. */
  public static <T> T run(SparkSession spark, String description, Supplier<T> action) {
    String previous = spark.sparkContext().getLocalProperty(DESCRIPTION);
    spark.sparkContext().setLocalProperty(DESCRIPTION, description);
    try {
      return action.get();
    } catch (Exception e) { // Spark throws checked exceptions without declaring them.
      for (Throwable cause : ExceptionUtils.getThrowableList(e)) {
        if (cause instanceof InvalidJobException || cause instanceof InvalidDataException) {
          throw (RuntimeException) cause;
        }
      }
      throw e;
    } finally {
      spark.sparkContext().setLocalProperty(DESCRIPTION, previous);
    }
  }
}

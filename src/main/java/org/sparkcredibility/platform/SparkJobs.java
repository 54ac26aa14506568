package org.sparkcredibility.platform;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import scala.collection.Iterator;
import scala.reflect.ClassTag$;
import scala.runtime.AbstractFunction2;

/** Runs Spark's actions with a name, the session's settings and plain errors. */
public final class SparkJobs {
  /** The local property that holds a job's name, which Spark's UI shows. */
  public static final String DESCRIPTION = "spark.job.description";

  private SparkJobs() {}

  /**
   * Runs an action under a name, and throws what a task refused as the product's own exception. The
   * tasks get the session's SQL settings, which Spark sends only with the actions of a Dataset.
   */
  public static <T> T run(SparkSession spark, String description, Supplier<T> action) {
    SparkContext context = spark.sparkContext();
    Map<String, String> properties = SqlSettings.of(spark);
    properties.put(DESCRIPTION, description);
    Map<String, @Nullable String> previous = new HashMap<>();
    properties.keySet().forEach(key -> previous.put(key, context.getLocalProperty(key)));
    properties.forEach(context::setLocalProperty);
    try {
      return action.get();
    } catch (Exception e) { // Spark throws checked exceptions without declaring them.
      RuntimeException refusal = TaskErrors.refusalIn(e);
      if (refusal != null) {
        throw refusal;
      }
      throw e;
    } finally {
      previous.forEach(context::setLocalProperty);
    }
  }

  /**
   * Collects an RDD sooner than {@link JavaRDD#collect}, which passes on two lambdas. Spark parses
   * the large class around each, every time, which takes longer than a pass over small data.
   */
  @SuppressWarnings("unchecked")
  public static <T> List<T> collect(JavaRDD<T> rdd) {
    Object[] partitions =
        (Object[]) rdd.context().runJob(rdd.rdd(), new ToArray<T>(), ClassTag$.MODULE$.AnyRef());
    List<T> all = new ArrayList<>();
    for (Object partition : partitions) {
      for (Object element : (Object[]) partition) {
        all.add((T) element);
      }
    }
    return all;
  }

  private static final class ToArray<T> extends AbstractFunction2<TaskContext, Iterator<T>, Object>
      implements Serializable {
    @Override
    public Object apply(TaskContext task, Iterator<T> partition) {
      List<T> elements = new ArrayList<>();
      try {
        while (partition.hasNext()) {
          elements.add(partition.next());
        }
      } catch (RuntimeException e) {
        throw TaskErrors.forDriver(e);
      }
      return elements.toArray();
    }
  }
}

package org.sparkcredibility.input.file;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.sql.SparkSession;
import org.sparkcredibility.platform.HadoopSettings;
import org.sparkcredibility.platform.Shipped;
import org.sparkcredibility.platform.TaskErrors;

/** Hands work on files to Spark's tasks, with the settings that they need to open the files. */
public final class FileTasks {
  private record Work<T>(List<T> tasks, Map<String, String> hadoop) implements Serializable {}

  private FileTasks() {}

  /** Opens each of the tasks, which must be serialisable, in a partition of its own. */
  public static <T, R> JavaRDD<R> map(
      SparkSession spark, List<T> tasks, Configuration conf, Function2<T, Configuration, R> open) {
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    var work = new Shipped<>(spark, new Work<>(tasks, HadoopSettings.pack(conf)));
    return context
        .parallelize(IntStream.range(0, tasks.size()).boxed().toList(), tasks.size())
        .map(
            task -> {
              Work<T> all = work.value();
              try {
                return open.call(all.tasks().get(task), HadoopSettings.unpack(all.hadoop()));
              } catch (RuntimeException e) {
                throw TaskErrors.forDriver(e);
              }
            });
  }
}

package org.sparkcredibility.python;

import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.sparkcredibility.Job;
import org.sparkcredibility.Output;
import org.sparkcredibility.Scorer;
import org.sparkcredibility.cli.Failure;
import org.sparkcredibility.job.JobKeys;
import org.sparkcredibility.output.Product;

/**
 * The one class that Python loads by name. Py4J finds a class only through the calling thread's
 * loader, but calls an object's methods from any thread, so all else is reached from here.
 */
public final class Bridge {
  public String version() {
    return Product.version();
  }

  /** Every key of a job. */
  public List<String> keys() {
    return List.copyOf(JobKeys.defaults().keySet());
  }

  /** The exit status and the message that the command line would give. */
  public Failure failure(Throwable thrown) {
    return Failure.of(thrown);
  }

  public Scorer load(SparkSession spark, String path) {
    return Scorer.load(spark, path);
  }

  public Output output(String path) {
    return Output.to(path);
  }

  public Job job(SparkSession spark, String[] arguments) {
    return Job.of(spark, arguments);
  }

  /** Runs a job, and adds its warnings to the list. */
  public String run(Job job, String command, List<String> warnings) {
    return job.run(command, warnings::add);
  }

  /** See {@link PackedColumn} for the three arrays. */
  public PackedColumn column(String type, byte[] cells, byte[] filled, byte[] labels) {
    return new PackedColumn(type, cells, filled, labels);
  }

  /** See {@link PackedTables#unpack}. */
  public Dataset<Row> unpack(SparkSession spark, String[] names, List<List<PackedColumn>> slices) {
    return PackedTables.unpack(spark, names, slices);
  }

  /** See {@link PackedTables#collect}. */
  public List<List<PackedColumn>> collect(Dataset<Row> table) {
    return PackedTables.collect(table);
  }

  /** The keys that say what a part measures. */
  public List<String> measureKeys() {
    return new ArrayList<>(JobKeys.MEASURE_KEYS);
  }
}

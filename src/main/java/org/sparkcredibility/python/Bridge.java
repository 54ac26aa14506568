package org.sparkcredibility.python;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.sparkcredibility.Backtest;
import org.sparkcredibility.Credibility;
import org.sparkcredibility.Experience;
import org.sparkcredibility.Output;
import org.sparkcredibility.Renewal;
import org.sparkcredibility.Scorer;
import org.sparkcredibility.SingleClaims;
import org.sparkcredibility.cli.Failure;
import org.sparkcredibility.job.Setting;
import org.sparkcredibility.output.Product;
import org.sparkcredibility.output.StoredModel;
import org.sparkcredibility.platform.HadoopSettings;
import org.sparkcredibility.run.fit.Methods;

/**
 * The one class that Python loads by name. Py4J finds a class only through the calling thread's
 * loader, but calls an object's methods from any thread, so all else is reached from here.
 */
public final class Bridge {
  public String version() {
    return Product.version();
  }

  /** The keys under {@code model} in a job. */
  public List<String> settings() {
    return Methods.settings().stream().map(Setting::key).toList();
  }

  /** The exit status and the message that the command line would give. */
  public Failure failure(Throwable thrown) {
    return Failure.of(thrown);
  }

  public Credibility credibility(String method) {
    return Credibility.of(method);
  }

  public Experience experience(Dataset<Row> rows, String[] contract) {
    return Experience.of(rows, contract);
  }

  public SingleClaims claims(Dataset<Row> rows, String amount, String[] contract) {
    return SingleClaims.of(rows, amount, contract);
  }

  public Renewal renewal(Dataset<Row> book, String[] contract) {
    return Renewal.of(book, contract);
  }

  public Backtest backtest(Map<String, Credibility> models) {
    return Backtest.of(models);
  }

  public Backtest backtestOfEveryMethod(Credibility base) {
    return Backtest.ofEveryMethod(base);
  }

  public Scorer load(SparkSession spark, String path) {
    return Scorer.load(spark, path);
  }

  /** See {@link StoredModel#job}. */
  public String storedJob(SparkSession spark, String path) throws IOException {
    return StoredModel.job(path, HadoopSettings.of(spark));
  }

  public Output output(String path) {
    return Output.to(path);
  }

  /** See {@link PreparedTable#of}. */
  public PreparedTable prepare(
      Dataset<Row> rows, String block, Map<String, String> settings, List<String> keys) {
    return PreparedTable.of(rows, block, settings, keys);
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
}

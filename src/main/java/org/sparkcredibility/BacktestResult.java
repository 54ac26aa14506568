package org.sparkcredibility;

import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.sparkcredibility.output.Result;
import org.sparkcredibility.output.report.BacktestReport;
import org.sparkcredibility.run.JobTables;
import org.sparkcredibility.run.backtest.Ranking;
import org.sparkcredibility.text.Notes;

/** How well each model predicted. It holds a cache on the executors until it is closed. */
public final class BacktestResult implements AutoCloseable {
  private final SparkSession spark;
  private final Result result;
  private final JobTables sources;

  BacktestResult(Ranking ranking, JobTables sources) {
    this.spark = ranking.portfolio().spark();
    this.result =
        new Result("backtest", "Which model predicts best?", List.of(new BacktestReport(ranking)));
    this.sources = sources;
  }

  /**
   * A row for each segment, model and period, with the volume-weighted mean_squared_error and
   * mean_absolute_error, and actual_to_expected.
   */
  public Dataset<Row> scores() {
    return result.dataset(spark, "scores");
  }

  /** A row for each model, best first, with its difference from plain Bühlmann-Straub. */
  public Dataset<Row> ranking() {
    return result.dataset(spark, "ranking");
  }

  /** The tables {@code quintiles}, of the quintile test, and {@code sizes}, by size of contract. */
  public Map<String, Dataset<Row>> tables() {
    return result.datasets(spark, "scores", "ranking", Result.REJECTED);
  }

  /** The rows that were skipped, as text, each with its reason. */
  public Dataset<Row> rejected() {
    return result.dataset(spark, Result.REJECTED);
  }

  /** What a person should know, such as why a model failed. The wording may change. */
  public List<String> warnings() {
    return sources.warnings(Notes.warnings(result.warnings()));
  }

  /** What is expected or harmless, and calls for no action. */
  public List<String> notes() {
    return Notes.among(result.warnings());
  }

  /** The ranking and what follows from it, for a person. The layout may change. */
  public String summary() {
    return result.summary();
  }

  /** The report that {@link #save} writes: one HTML page. The layout may change. */
  public String report() {
    return result.report(Output.NOWHERE.destination(sources));
  }

  /** Writes the tables and the report, as {@link CredibilityModel#save} does. */
  public void save(Output output) {
    result.save(output.destination(sources), spark);
  }

  /** Releases the cache. */
  @Override
  public void close() {
    result.close();
  }
}

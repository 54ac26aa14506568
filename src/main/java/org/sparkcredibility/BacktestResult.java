package org.sparkcredibility;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.sparkcredibility.output.ResultFiles;
import org.sparkcredibility.output.report.BacktestReport;
import org.sparkcredibility.output.report.BacktestSummary;
import org.sparkcredibility.platform.HadoopSettings;
import org.sparkcredibility.run.JobTables;
import org.sparkcredibility.run.RejectedTable;
import org.sparkcredibility.run.ResultTable;
import org.sparkcredibility.run.backtest.Ranking;

/** How well each model predicted. It holds a cache on the executors until it is closed. */
public final class BacktestResult implements AutoCloseable {
  private final Ranking ranking;
  private final JobTables sources;

  BacktestResult(Ranking ranking, JobTables sources) {
    this.ranking = ranking;
    this.sources = sources;
  }

  /**
   * A row for each segment, model and period, with the volume-weighted mean_squared_error and
   * mean_absolute_error, and actual_to_expected.
   */
  public Dataset<Row> scores() {
    return dataset(ranking.scores());
  }

  /** A row for each model, best first, with its difference from plain Bühlmann-Straub. */
  public Dataset<Row> ranking() {
    return dataset(ranking.ranking());
  }

  /** The tables {@code quintiles}, of the quintile test, and {@code sizes}, by size of contract. */
  public Map<String, Dataset<Row>> tables() {
    Map<String, Dataset<Row>> tables = new LinkedHashMap<>();
    ranking.others().forEach((name, table) -> tables.put(name, dataset(table)));
    return tables;
  }

  /** The rows that were skipped, as text, each with its reason. */
  public Dataset<Row> rejected() {
    return dataset(RejectedTable.of(ranking.portfolio(), null));
  }

  /** What a person should know, such as why a model failed. The wording may change. */
  public List<String> warnings() {
    return sources.warnings(ranking.warnings());
  }

  /** The ranking and what follows from it, for a person. The layout may change. */
  public String summary() {
    return BacktestSummary.of(ranking);
  }

  /** The report that {@link #save} writes: one HTML page. The layout may change. */
  public String report() {
    return BacktestReport.html(
        ranking, ResultFiles.unsaved(Output.NOWHERE.destination(sources), ranking.warnings()));
  }

  /** Writes the tables and the report, as {@link CredibilityModel#save} does. */
  public void save(Output output) {
    ResultFiles.save(
        ranking, output.destination(sources), HadoopSettings.of(ranking.portfolio().spark()));
  }

  /** Releases the cache. */
  @Override
  public void close() {
    ranking.portfolio().close();
  }

  private Dataset<Row> dataset(ResultTable table) {
    return table.dataset(ranking.portfolio().spark());
  }
}

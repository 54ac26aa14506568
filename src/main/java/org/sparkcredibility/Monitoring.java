package org.sparkcredibility;

import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.sparkcredibility.output.Result;
import org.sparkcredibility.output.StoredResult;
import org.sparkcredibility.output.report.MonitorReport;
import org.sparkcredibility.run.JobTables;
import org.sparkcredibility.run.monitor.MonitorRun;
import org.sparkcredibility.text.Notes;

/**
 * New experience against what a stored result quotes for it; see {@link Scorer#monitor}. Close it
 * to release its cache.
 */
public final class Monitoring implements AutoCloseable {
  private final SparkSession spark;
  private final MonitorRun run;
  private final Result result;
  private final JobTables sources;
  private final String model;

  Monitoring(SparkSession spark, StoredResult stored, JobTables sources) {
    this.spark = spark;
    this.run =
        MonitorRun.run(
            stored.toMonitor(), sources.experience(), sources.job().names(MonitorRun.KEY));
    this.result = new Result("monitor", "Actual against expected", List.of(new MonitorReport(run)));
    this.sources = sources;
    this.model = stored.path();
  }

  /** How many verdicts are not {@code in-line}. */
  public int alarms() {
    return run.comparison().alarms();
  }

  /** The tables by name: {@code monitor}, and {@code rejected} if rows were skipped. */
  public Map<String, Dataset<Row>> tables() {
    return result.datasets(spark);
  }

  /** What a person should know before trusting the verdicts. The wording may change. */
  public List<String> warnings() {
    return sources.warnings(Notes.warnings(result.warnings()));
  }

  /** What is expected or harmless, and calls for no action. The wording may change. */
  public List<String> notes() {
    return Notes.among(result.warnings());
  }

  /** A few lines for a person. The layout may change. */
  public String summary() {
    return result.summary();
  }

  /** The report that {@link #save} writes: one HTML page. The layout may change. */
  public String report() {
    return result.report(Output.NOWHERE.destination(sources));
  }

  /** Writes the table and the report, as {@link CredibilityModel#save} does. */
  public void save(Output output) {
    result.save(output.alsoFrom(List.of(model)).destination(sources), spark);
  }

  @Override
  public void close() {
    result.close();
  }
}

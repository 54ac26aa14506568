package org.sparkcredibility;

import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.sparkcredibility.output.Result;
import org.sparkcredibility.output.report.ExplanationReport;
import org.sparkcredibility.run.JobTables;
import org.sparkcredibility.run.explain.Explained;
import org.sparkcredibility.text.Notes;

/**
 * Why some contracts pay what they do: a worksheet from each period's losses to the premium, and on
 * to the rate if there is a book. It holds no cache. Immutable.
 */
public final class Explanation {
  private final SparkSession spark;
  private final Result result;
  private final JobTables sources;
  private final List<String> results;

  /** The results are the paths of those that were read, which saving must not replace. */
  Explanation(SparkSession spark, Explained explained, JobTables sources, List<String> results) {
    this.spark = spark;
    this.result =
        new Result(
            "explain", "How the price comes about", List.of(new ExplanationReport(explained)));
    this.sources = sources;
    this.results = results;
  }

  /** The worksheets as plain text. The layout may change. */
  public String text() {
    return result.summary();
  }

  /** The worksheets as one HTML page, which needs no other file. The layout may change. */
  public String report() {
    return result.report(Output.NOWHERE.destination(sources).withWarnings(List.of()));
  }

  /**
   * The main steps at full precision: the keys as text, book_row (null for the premium), step,
   * factor, amount and status. Each amount is the one before times the factor.
   */
  public Dataset<Row> worksheet() {
    return result.dataset(spark, "worksheet");
  }

  /**
   * Whether the figures differ from the stored ones, and whether the result itself has warnings.
   * They name no other contract. The wording may change.
   */
  public List<String> warnings() {
    return Notes.warnings(result.warnings());
  }

  /** What is expected or harmless, and calls for no action. */
  public List<String> notes() {
    return Notes.among(result.warnings());
  }

  /**
   * Writes the page as {@code report.html} and the steps as {@code worksheet/}, whole or not at
   * all.
   */
  public void save(Output output) {
    result.save(
        output.alsoFrom(results).destination(sources).withWarnings(output.destination().warnings()),
        spark);
  }
}

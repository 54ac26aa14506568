package org.sparkcredibility;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.sparkcredibility.output.Result;
import org.sparkcredibility.output.StoredModel;
import org.sparkcredibility.output.report.RenewalReport;
import org.sparkcredibility.run.JobTables;
import org.sparkcredibility.run.fit.StoredPremiums;
import org.sparkcredibility.run.renewal.RatedContracts;
import org.sparkcredibility.run.renewal.RenewalRun;
import org.sparkcredibility.run.renewal.RenewedBook;
import org.sparkcredibility.text.Notes;

/**
 * A book's rates, quoted from a stored result; see {@link Scorer#quote}. Close it to release its
 * cache.
 */
public final class Quotation implements AutoCloseable {
  private final SparkSession spark;
  private final Result result;
  private final StoredModel.Contents stored;
  private final JobTables sources;
  private final String model;

  Quotation(SparkSession spark, StoredPremiums premiums, JobTables sources) {
    this.spark = spark;
    RenewedBook renewed =
        RatedContracts.withStored(
            premiums,
            contracts -> RenewalRun.run(contracts, Objects.requireNonNull(sources.book())));
    this.result =
        new Result(
            "score",
            "Rates quoted from a stored result",
            List.of(new RenewalReport(premiums.fitted(), renewed)));
    this.stored =
        new StoredModel.Contents(premiums.fitted(), sources.derived(), Map.of(), renewed.stored());
    this.sources = sources;
    this.model = premiums.path();
  }

  /**
   * The tables by name: {@code rates}, {@code parameters}, and {@code rate-changes} and {@code
   * rejected} if there are any.
   */
  public Map<String, Dataset<Row>> tables() {
    return result.datasets(spark);
  }

  /** What a person should know before using the rates. The wording may change. */
  public List<String> warnings() {
    return sources.warnings(Notes.warnings(result.warnings()));
  }

  /** What is expected or harmless, and calls for no action. */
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

  /** Writes the tables and the report, as {@link CredibilityModel#save} does. */
  public void save(Output output) {
    result
        .with(StoredModel.contribution(stored, false))
        .save(output.alsoFrom(List.of(model)).destination(sources), spark);
  }

  @Override
  public void close() {
    result.close();
  }
}

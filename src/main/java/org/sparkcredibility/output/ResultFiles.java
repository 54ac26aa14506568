package org.sparkcredibility.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;
import org.sparkcredibility.output.report.BacktestReport;
import org.sparkcredibility.output.report.BacktestSummary;
import org.sparkcredibility.output.report.ExplanationReport;
import org.sparkcredibility.output.report.Origin;
import org.sparkcredibility.output.report.PremiumReport;
import org.sparkcredibility.output.report.PremiumSummary;
import org.sparkcredibility.output.report.QuoteReport;
import org.sparkcredibility.output.workbook.SummarySheet;
import org.sparkcredibility.platform.HadoopSettings;
import org.sparkcredibility.platform.Secrets;
import org.sparkcredibility.portfolio.Portfolio;
import org.sparkcredibility.portfolio.validation.RowCount;
import org.sparkcredibility.run.QuoteResult;
import org.sparkcredibility.run.RejectedTable;
import org.sparkcredibility.run.ResultTable;
import org.sparkcredibility.run.RunResult;
import org.sparkcredibility.run.backtest.Ranking;
import org.sparkcredibility.run.changes.ChangeSums;
import org.sparkcredibility.run.explain.Explained;
import org.sparkcredibility.run.fit.FittedModel;
import org.sparkcredibility.run.fit.PremiumTables;
import org.sparkcredibility.run.fit.PricedPortfolio;
import org.sparkcredibility.run.renewal.RenewedBook;

/** Says what each command's result holds: its tables, its texts and its {@code model.json}. */
public final class ResultFiles {
  private static final int LISTED_INPUTS = 100;

  private final Destination destination;
  private final Instant created = Instant.now().truncatedTo(ChronoUnit.SECONDS);
  private final Map<String, Object> manifest = new LinkedHashMap<>();
  private final Publication contents;

  private Supplier<String> summary = () -> "";
  private Origin origin;

  public ResultFiles(String command, Destination destination) {
    this.destination = destination;
    this.contents = new Publication(destination);
    manifest.put("product", Product.NAME);
    manifest.put("format", Product.FORMAT);
    manifest.put("version", Product.version());
    manifest.put("command", command);
    manifest.put("created", created.toString());
    manifest.put("job", Secrets.mask(destination.job()));
    manifest.put("inputs", inputs());
    this.origin = new Origin(Product.NAME + " " + Product.version(), created, inputs(), List.of());
  }

  public static void save(
      RunResult rated,
      Map<String, Map<String, String>> derived,
      Destination destination,
      Configuration hadoop) {
    PricedPortfolio rating = rated.rating();
    ResultFiles result = new ResultFiles(rating.fitted() ? "fit" : "score", destination);
    result.manifest.put("method", rating.fittedModel().model().name());
    result.manifest.put("settings", rating.fittedModel().model().settings());
    Map<String, Object> counts = result.addRows(rating.portfolio(), rated.rejected());
    if (rated.renewal() != null) {
      counts.put("renewal", counts(rated.renewal()));
    }
    if (rated.changes() != null) {
      ChangeSums sums = rated.changes().sums();
      counts.put(
          "changes",
          new TreeMap<>(
              Map.of("in-both", sums.kept(), "new", sums.added(), "lapsed", sums.lapsed())));
    }
    counts.put("segments", rating.fittedModel().segments().size());
    counts.put("contracts", rating.totals().contracts());
    counts.put("statuses", rating.totals().statuses());
    result.addTable("premiums", PremiumTables.premiums(rating));
    result.addTable("parameters", rated.parameters());
    rated.others().forEach(result::addTable);
    FittedModel fitted = rating.fittedModel();
    for (var table : fitted.model().presentation().tables().entrySet()) {
      result.contents.emptyTables.put(
          table.getKey(), ResultTable.small(fitted.keys(), table.getValue(), Stream.of()));
    }
    result.addSummary(() -> PremiumSummary.of(rated));
    result.contents.files.put(
        StoredModel.FORMULAE,
        json(StoredModel.of(rating.fittedModel(), derived, rated.renewal()), false));
    if (!rating.fitted()) {
      result.manifest.put(StoredResult.CARRIED_FORWARD, rating.isCarriedForward());
    }
    result.addText("report.html", PremiumReport.html(rated, result.origin(rated.warnings())));
    result.publish(rating.portfolio().spark(), hadoop);
  }

  public static void save(
      QuoteResult quotes,
      Map<String, Map<String, String>> derived,
      Destination destination,
      SparkSession spark) {
    ResultFiles result = new ResultFiles("score", destination);
    result.manifest.put("method", quotes.fitted().model().name());
    result.manifest.put("settings", quotes.fitted().model().settings());
    result.manifest.put("counts", Map.of("renewal", counts(quotes.renewal())));
    result.manifest.put(StoredResult.CARRIED_FORWARD, false);
    quotes.tables().forEach(result::addTable);
    result.contents.emptyTables.put("rejected", RejectedTable.of(quotes.renewal().book()));
    result.addSummary(() -> QuoteReport.summary(quotes));
    result.contents.files.put(
        StoredModel.FORMULAE,
        json(StoredModel.of(quotes.fitted(), derived, quotes.renewal()), false));
    result.addText(
        "report.html", QuoteReport.html(quotes, result.origin(quotes.renewal().warnings())));
    result.publish(spark, HadoopSettings.of(spark));
  }

  public static void save(Explained explained, Destination destination, SparkSession spark) {
    ResultFiles result = new ResultFiles("explain", destination);
    result.addTable("worksheet", explained.table());
    result.addSummary(() -> ExplanationReport.text(explained));
    result.addText(
        "report.html", ExplanationReport.html(explained, result.origin(explained.warnings())));
    result.publish(spark, HadoopSettings.of(spark));
  }

  public static void save(Ranking ranking, Destination destination, Configuration hadoop) {
    ResultFiles result = new ResultFiles("backtest", destination);
    result.addRows(ranking.portfolio(), RejectedTable.of(ranking.portfolio(), null));
    result.addTable("scores", ranking.scores());
    result.addTable("ranking", ranking.ranking());
    ranking.others().forEach(result::addTable);
    result.addSummary(() -> BacktestSummary.of(ranking));
    result.addText("report.html", BacktestReport.html(ranking, result.origin(ranking.warnings())));
    result.publish(ranking.portfolio().spark(), hadoop);
  }

  /** What a report says of its origin when it is shown without being saved. */
  public static Origin unsaved(Destination nowhere, List<String> warnings) {
    return new ResultFiles("", nowhere).origin(warnings);
  }

  public void addTable(String name, ResultTable table) {
    contents.tables.put(name, table);
  }

  /** What the workbook's first sheet says. */
  public void addSummary(Supplier<String> text) {
    summary = text;
  }

  public void addText(String name, String text) {
    contents.files.put(name, text.getBytes(UTF_8));
  }

  private List<String> inputs() {
    List<String> all = destination.inputs();
    List<String> listed = new ArrayList<>();
    all.stream()
        .limit(LISTED_INPUTS)
        .forEach(input -> listed.add(Secrets.mask(input.replaceFirst("^file:(?=/[^/])", ""))));
    if (all.size() > LISTED_INPUTS) {
      listed.add("and " + (all.size() - LISTED_INPUTS) + " more");
    }
    return listed;
  }

  private Origin origin(List<String> modelWarnings) {
    List<String> warnings = new ArrayList<>(destination.warnings());
    warnings.addAll(modelWarnings);
    warnings.replaceAll(warning -> Secrets.scrub(warning, destination.job()));
    manifest.put("warnings", warnings);
    origin = new Origin(origin.product(), created, inputs(), warnings);
    return origin;
  }

  private Map<String, Object> addRows(Portfolio portfolio, ResultTable rejected) {
    Map<String, Object> counts = new LinkedHashMap<>();
    counts.put("input", counts(portfolio.audit().input()));
    if (portfolio.layout().claims() != null) {
      counts.put("claims", counts(portfolio.audit().claims()));
    }
    manifest.put("counts", counts);
    if (rejected.rows().count() > 0) {
      addTable("rejected", rejected);
    } else {
      contents.emptyTables.put("rejected", rejected);
    }
    return counts;
  }

  private static Map<String, Number> counts(RenewedBook renewal) {
    Map<String, Number> counts = counts(renewal.rows());
    counts.put("new", renewal.counts().newRows());
    counts.put("unpriced", renewal.counts().unpricedRows());
    counts.put("contracts-not-in-book", renewal.lapsed());
    return counts;
  }

  private static Map<String, Number> counts(RowCount rows) {
    Map<String, Number> counts = new LinkedHashMap<>();
    counts.put("read", rows.read());
    counts.put("used", rows.used());
    counts.put("merged", rows.merged());
    counts.put("empty", rows.empty());
    counts.put("rejected", rows.rejected());
    RowCount.Amounts amounts = rows.amounts();
    if (rows.rejected() > 0) {
      counts.put("volume-read", RowCount.known(amounts.volumeRead()));
      counts.put("volume-rejected", RowCount.known(amounts.volumeRejected()));
      counts.put("amount-read", RowCount.known(amounts.moneyRead()));
      counts.put("amount-rejected", RowCount.known(amounts.moneyRejected()));
    }
    return counts;
  }

  public void publish(SparkSession spark, Configuration hadoop) {
    publish(() -> spark, hadoop);
  }

  /** Completes model.json, and writes the result. It asks for the session only if it needs one. */
  public void publish(Supplier<SparkSession> spark, Configuration hadoop) {

    manifest.put("files", InputFiles.record(destination.files(), hadoop));
    byte[] formulae = contents.files.get(StoredModel.FORMULAE);
    if (formulae != null && destination.csv()) {
      manifest.put(StoredTables.TYPES, StoredTables.types(contents.tables));
    }
    if (formulae != null) {
      manifest.put(Checksums.KEY, Checksums.entry(formulae));
    }
    byte[] written = json(manifest, true);
    contents.files.put(
        StoredModel.MANIFEST, formulae == null ? written : Checksums.sealed(written));
    contents.publish(
        spark,
        hadoop,
        () ->
            new SummarySheet(
                "Result of " + manifest.get("command"),
                origin,
                Secrets.scrub(summary.get(), destination.job())));
  }

  private static byte[] json(Object value, boolean indented) {
    try {
      return (indented ? Json.MAPPER.writerWithDefaultPrettyPrinter() : Json.MAPPER.writer())
          .writeValueAsBytes(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

package org.sparkcredibility.cli;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigObject;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.model.Needs;
import org.sparkcredibility.output.Destination;
import org.sparkcredibility.output.ResultFiles;
import org.sparkcredibility.output.StoredModel;
import org.sparkcredibility.output.report.BacktestSummary;
import org.sparkcredibility.output.report.PremiumSummary;
import org.sparkcredibility.run.RunResult;
import org.sparkcredibility.run.backtest.BacktestModels;
import org.sparkcredibility.run.backtest.BacktestRun;
import org.sparkcredibility.run.backtest.ErrorMeasure;
import org.sparkcredibility.run.backtest.Ranking;
import org.sparkcredibility.run.fit.FittedModel;
import org.sparkcredibility.run.fit.ModelSpec;
import org.sparkcredibility.run.fit.PricedPortfolio;
import org.sparkcredibility.run.fit.PricingRun;
import org.sparkcredibility.run.renewal.RenewalRun;
import org.sparkcredibility.run.renewal.RenewedBook;

/** The commands that read experience: fit, score and backtest. */
final class PricingCommands {
  private PricingCommands() {}

  static void fit(Run run) {
    ModelSpec model = model(modelBlock(run.job()));
    Inputs inputs = inputs(run, model);
    run.onExperience(
        start(run),
        inputs,
        List.of("model", "renewal"),
        List.of(),
        (opened, destination, hadoop) ->
            save(PricingRun.fit(model, opened.tables()), opened.renewal(), destination, hadoop));
  }

  static void score(Run run) {
    String path = run.job().text("score.model");
    SparkSession spark = start(run);
    FittedModel fitted = StoredModel.read(path, run.session().hadoop());
    if (run.job().sets("model")) {
      run.warn(List.of("The job's model block has no effect: score takes the stored model."));
    }
    run.onExperience(
        spark,
        inputs(run, fitted.model()),
        List.of("score", "renewal"),
        List.of(path),
        (opened, destination, hadoop) ->
            save(PricingRun.score(fitted, opened.tables()), opened.renewal(), destination, hadoop));
  }

  static void backtest(Run run) {
    BacktestModels models = backtestModels(run.job());
    int periods = (int) run.job().whole("backtest.periods", 1, 1000);
    ErrorMeasure measure = run.job().choice("backtest.measure", ErrorMeasure.class);
    Inputs inputs = new Inputs(run.job(), models.levels(), models.factors(), false);
    run.onExperience(
        start(run),
        inputs,
        List.of("model", "backtest"),
        List.of(),
        (opened, destination, hadoop) -> {
          Ranking ranking = BacktestRun.run(opened.tables(), models, periods, measure);
          try {
            ResultFiles.save(ranking, destination, hadoop);
            return new Run.Outcome(BacktestSummary.of(ranking), ranking.warnings());
          } finally {
            ranking.portfolio().close();
          }
        });
  }

  private static BacktestModels backtestModels(Job job) {
    Config base = modelBlock(job);
    Map<String, ModelSpec> models = new TreeMap<>();
    if (job.has("backtest.models")) {
      job.all()
          .getObject("backtest.models")
          .forEach(
              (name, entry) -> {
                if (entry instanceof ConfigObject block) {
                  models.put(
                      name,
                      BacktestModels.entry(name, () -> model(block.toConfig().withFallback(base))));
                }
              });
    }
    return models.isEmpty()
        ? BacktestModels.everyMethod(Job.flatten(base.withoutPath("method")))
        : BacktestModels.named(models);
  }

  private static Inputs inputs(Run run, ModelSpec model) {
    Needs needs = model.method().needs();
    return new Inputs(run.job(), needs.levels(), needs.factors(), true);
  }

  private static SparkSession start(Run run) {
    run.csv();
    return run.session().start(run.command(), Inputs.readsTables(run.job()));
  }

  private static Run.Outcome save(
      PricedPortfolio rating,
      RenewalInput.@Nullable Opened book,
      Destination destination,
      Configuration hadoop) {
    try (RenewedBook renewal =
        book == null ? null : RenewalRun.run(rating, book.table(), book.rules())) {
      RunResult result = new RunResult(rating, renewal);
      ResultFiles.save(result, destination, hadoop);
      return new Run.Outcome(PremiumSummary.of(result), result.warnings());
    } finally {
      rating.portfolio().close();
    }
  }

  /** Only what the user set, so that a setting without effect can be told from a default. */
  private static Config modelBlock(Job job) {
    return job.given().hasPath("model") ? job.given().getConfig("model") : ConfigFactory.empty();
  }

  private static ModelSpec model(Config block) {
    Map<String, Object> settings = Job.flatten(block);
    Object method = settings.remove("method");
    return ModelSpec.of(
        method == null ? KnownKeys.REFERENCE.getString("model.method") : method.toString(),
        settings);
  }
}

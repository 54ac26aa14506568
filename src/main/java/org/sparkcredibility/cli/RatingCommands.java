package org.sparkcredibility.cli;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigObject;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.sql.SparkSession;
import org.sparkcredibility.Backtest;
import org.sparkcredibility.BacktestResult;
import org.sparkcredibility.Credibility;
import org.sparkcredibility.CredibilityModel;
import org.sparkcredibility.Output;
import org.sparkcredibility.Scorer;

/** fit, score and backtest: each turns its job into calls of the public API. */
final class RatingCommands {
  private RatingCommands() {}

  static void fit(Run run) {
    Credibility credibility = credibility(modelBlock(run.job()));
    List<String> levels = credibility.levels();
    Inputs inputs = new Inputs(run.job(), levels);
    run.onExperience(
        start(run, inputs),
        inputs,
        List.of("model"),
        List.of(),
        (spark, experience, output) -> save(credibility.fit(experience), output));
  }

  static void score(Run run) {
    String path = run.job().text("score.model");
    run.csv();
    SparkSession session =
        run.session()
            .start(run.command(), run.job().has("input.table") || run.job().has("claims.table"));
    Scorer scorer = Scorer.load(session, path);
    if (run.job().sets("model")) {
      run.warn(List.of("The job's model block has no effect: score takes the stored model."));
    }
    run.onExperience(
        session,
        new Inputs(run.job(), scorer.levels()),
        List.of("score"),
        List.of(path),
        (spark, experience, output) -> save(scorer.score(experience), output));
  }

  static void backtest(Run run) {
    Job job = run.job();
    Config base = modelBlock(job);
    Map<String, Credibility> models = new TreeMap<>();
    if (job.has("backtest.models")) {
      job.all()
          .getObject("backtest.models")
          .forEach(
              (name, entry) -> {
                if (entry instanceof ConfigObject block) {
                  models.put(name, credibility(block.toConfig().withFallback(base)));
                }
              });
    }
    Backtest backtest =
        (models.isEmpty() ? Backtest.ofEveryMethod(credibility(base)) : Backtest.of(models))
            .withPeriods((int) job.whole("backtest.periods", 1, 1000));
    Inputs inputs = new Inputs(job, backtest.levels());
    run.onExperience(
        start(run, inputs),
        inputs,
        List.of("model", "backtest"),
        List.of(),
        (spark, experience, output) -> {
          try (BacktestResult result = backtest.run(experience)) {
            result.save(output);
            return new Run.Outcome(result.summary(), result.warnings());
          }
        });
  }

  private static SparkSession start(Run run, Inputs inputs) {
    run.csv();
    return run.session().start(run.command(), inputs.readsTables());
  }

  private static Run.Outcome save(CredibilityModel rated, Output output) {
    try (CredibilityModel model = rated) {
      model.save(output);
      return new Run.Outcome(model.summary(), model.warnings());
    }
  }

  /** Only what the user set, so that a setting without effect can be told from a default. */
  private static Config modelBlock(Job job) {
    return job.given().hasPath("model") ? job.given().getConfig("model") : ConfigFactory.empty();
  }

  private static Credibility credibility(Config model) {
    Map<String, Object> settings = Job.flatten(model);
    Object method = settings.remove("method");
    Credibility credibility =
        Credibility.of(
            method == null ? KnownKeys.REFERENCE.getString("model.method") : method.toString());
    for (Map.Entry<String, Object> setting : settings.entrySet()) {
      credibility = credibility.with(setting.getKey(), setting.getValue());
    }
    return credibility;
  }
}

package org.sparkcredibility;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.model.adjust.Adjustments;
import org.sparkcredibility.run.JobTables;
import org.sparkcredibility.run.backtest.BacktestModels;
import org.sparkcredibility.run.backtest.BacktestPlan;
import org.sparkcredibility.run.backtest.BacktestRun;
import org.sparkcredibility.run.fit.ModelSpec;

/**
 * Ranks models by how well they predict each of the last periods from the periods before it. Plain
 * Bühlmann-Straub, the portfolio's mean and each contract's own mean always take part. Immutable.
 */
public final class Backtest {
  private final BacktestModels entrants;
  private final Settings job;
  private final BacktestPlan plan;

  private Backtest(BacktestModels entrants, Settings job) {
    this.entrants = entrants;
    this.job = job;
    this.plan = BacktestPlan.read(job);
  }

  /**
   * The entries of {@code backtest.models}, each laid over {@code model}; with none, every method.
   */
  static Backtest ofJob(Settings job) {
    return new Backtest(
        job.entries("backtest.models").isEmpty()
            ? BacktestModels.everyMethod(new Credibility(job).settings())
            : named(job),
        job);
  }

  private static BacktestModels named(Settings job) {
    Map<String, ModelSpec> models = new TreeMap<>();
    job.entries("backtest.models")
        .forEach(
            (name, own) ->
                models.put(
                    name,
                    BacktestModels.entry(name, new Credibility(job.with("model", own))::model)));
    return BacktestModels.named(models);
  }

  /**
   * Compares these models, under these names.
   *
   * @throws InvalidJobException if a model has a bad setting
   */
  public static Backtest of(Map<String, Credibility> models) {
    Map<String, Object> entries = new TreeMap<>();
    models.forEach((name, model) -> entries.put(name, model.job.under("model").nested()));
    Settings job = Settings.NONE.with("backtest.models", entries);
    return new Backtest(named(job), job);
  }

  /** Compares every method that the experience supports, each with the settings of {@code base}. */
  public static Backtest ofEveryMethod(Credibility base) {
    return ofJob(Settings.NONE.withBlock("model", base.job));
  }

  /** Sets any key under {@code backtest}, as {@link Experience#with} does. */
  public Backtest with(String key, @Nullable Object value) {
    Settings changed = job.withIn("backtest.", key, value);
    return key.startsWith("models") ? ofJob(changed) : new Backtest(entrants, changed);
  }

  /** The same as {@link #with}, which is a reserved word in Python and Scala. */
  public Backtest set(String key, @Nullable Object value) {
    return with(key, value);
  }

  /** How many of the last periods to predict; 3 if not given. */
  public Backtest withPeriods(int count) {
    return with("periods", count);
  }

  /**
   * What ranks the models: {@code squared-error} if not given, {@code absolute-error}, or {@code
   * deviance}, which is Poisson's unless a model has another {@code tariff.variance-power}.
   */
  public Backtest withMeasure(String name) {
    return with("measure", name);
  }

  /** The columns above the contract that the experience must have, for any of the models. */
  public List<String> levels() {
    return entrants.levels();
  }

  /**
   * Reads the experience once and runs every model. One that fails is reported in the result.
   *
   * @throws InvalidJobException if the experience has no period, and {@code folds} is not set
   * @throws InvalidDataException for invalid rows, or if no model can be fitted
   */
  public BacktestResult run(Experience experience) {
    return runOn(open(experience));
  }

  JobTables open(Experience experience) {
    return JobTables.open(
        experience.job.withBlock("model", job).withBlock("backtest", job),
        plan.needs(entrants),
        Adjustments.NONE,
        Map.of(),
        experience.spark);
  }

  BacktestResult runOn(JobTables tables) {
    return new BacktestResult(BacktestRun.run(tables.experience(), entrants, plan), tables);
  }
}

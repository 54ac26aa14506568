package org.sparkcredibility;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.sparkcredibility.job.Setting;
import org.sparkcredibility.run.backtest.BacktestModels;
import org.sparkcredibility.run.backtest.BacktestRun;
import org.sparkcredibility.run.backtest.ErrorMeasure;
import org.sparkcredibility.run.fit.ModelSpec;

/**
 * Ranks models by how well they predict each of the last periods from the periods before it. Plain
 * Bühlmann-Straub, the portfolio's mean and each contract's own mean always take part. Immutable.
 */
public final class Backtest {
  private static final int DEFAULT_PERIODS = 3;

  private final BacktestModels entrants;
  private final int periods;
  private final ErrorMeasure measure;

  private Backtest(BacktestModels entrants, int periods, ErrorMeasure measure) {
    this.entrants = entrants;
    this.measure = measure;
    this.periods = periods;
  }

  /**
   * Compares these models, under these names.
   *
   * @throws InvalidJobException if a model has a bad setting
   */
  public static Backtest of(Map<String, Credibility> models) {
    Map<String, ModelSpec> checked = new TreeMap<>();
    models.forEach((name, model) -> checked.put(name, BacktestModels.entry(name, model::model)));
    return new Backtest(BacktestModels.named(checked), DEFAULT_PERIODS, ErrorMeasure.SQUARED_ERROR);
  }

  /** Compares every method that the experience supports, each with the settings of {@code base}. */
  public static Backtest ofEveryMethod(Credibility base) {
    return new Backtest(
        BacktestModels.everyMethod(base.settings()), DEFAULT_PERIODS, ErrorMeasure.SQUARED_ERROR);
  }

  /** How many of the last periods to predict; 3 if not given. */
  public Backtest withPeriods(int count) {
    if (count < 1) {
      throw new InvalidJobException("backtest.periods is " + count + ", but must be at least 1.");
    }
    return new Backtest(entrants, count, measure);
  }

  /**
   * What ranks the models: {@code squared-error} if not given, {@code absolute-error}, or {@code
   * deviance}, which is Poisson's unless a model has another {@code tariff.variance-power}.
   */
  public Backtest withMeasure(String name) {
    return new Backtest(
        entrants,
        periods,
        Setting.read(
            "backtest.measure", name, given -> Setting.toChoice(given, ErrorMeasure.class)));
  }

  /** The columns above the contract that the experience must have, for any of the models. */
  public List<String> levels() {
    return entrants.levels();
  }

  /**
   * Reads the experience once and runs every model. One that fails is reported in the result.
   *
   * @throws InvalidJobException if the experience has no period
   * @throws InvalidDataException for invalid rows, or if no model can be fitted
   */
  public BacktestResult run(Experience experience) {
    return new BacktestResult(
        BacktestRun.run(experience.tables(), entrants, periods, measure), experience);
  }
}

package org.sparkcredibility.run.backtest;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.model.Needs;
import org.sparkcredibility.model.RiskProfile;

/**
 * What a backtest holds out, and how it judges.
 *
 * @param folds how many to deal the contracts into; 0 for periods, or if a column names them
 * @param against the entry that the others are compared with; null for plain Bühlmann-Straub
 */
public record BacktestPlan(
    int periods,
    int folds,
    @Nullable String foldColumn,
    @Nullable String against,
    ErrorMeasure measure) {
  static final int MOST_FOLDS = 100;

  public static BacktestPlan read(Settings job) {
    String folds = job.optionalText("backtest.folds");
    boolean counted = folds != null && folds.matches("[-+]?[\\d.]+");
    return new BacktestPlan(
        (int) job.whole("backtest.periods", 1, Integer.MAX_VALUE),
        counted ? (int) job.whole("backtest.folds", 2, MOST_FOLDS) : 0,
        counted ? null : folds,
        job.optionalText("backtest.against"),
        job.choice("backtest.measure", ErrorMeasure.class));
  }

  boolean byFolds() {
    return folds > 0 || foldColumn != null;
  }

  /** What the models need, and the column of the folds as one more category. */
  public Needs needs(BacktestModels models) {
    Needs needs = models.needs();
    List<String> categories =
        Stream.concat(needs.factors().categories().stream(), Stream.ofNullable(foldColumn))
            .distinct()
            .toList();
    return needs.withFactors(
        new RiskProfile.Columns(
            categories,
            needs.factors().numbers(),
            needs.factors().curves(),
            needs.factors().rates()));
  }
}

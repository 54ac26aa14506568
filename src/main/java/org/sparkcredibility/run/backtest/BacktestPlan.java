package org.sparkcredibility.run.backtest;

import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.collections4.ListUtils;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.model.Needs;
import org.sparkcredibility.model.RiskProfile;
import org.sparkcredibility.portfolio.validation.TableLayout;
import org.sparkcredibility.run.monitor.Breakdown;

/**
 * What a backtest holds out, and how it judges.
 *
 * @param folds how many to deal the contracts into; 0 for periods, or if a column names them
 * @param against the entry that the others are compared with; null for plain Bühlmann-Straub
 * @param by the columns by which actual is set against expected; empty for those of the tariffs
 */
public record BacktestPlan(
    int periods,
    int folds,
    @Nullable String foldColumn,
    @Nullable String against,
    ErrorMeasure measure,
    List<String> by) {
  static final int MOST_FOLDS = 100;
  static final String BY = "backtest.by";

  public static BacktestPlan read(Settings job) {
    String folds = job.optionalText("backtest.folds");
    boolean counted = folds != null && folds.matches("[-+]?[\\d.]+");
    return new BacktestPlan(
        (int) job.whole("backtest.periods", 1, Integer.MAX_VALUE),
        counted ? (int) job.whole("backtest.folds", 2, MOST_FOLDS) : 0,
        counted ? null : folds,
        job.optionalText("backtest.against"),
        job.choice("backtest.measure", ErrorMeasure.class),
        job.names(BY));
  }

  boolean byFolds() {
    return folds > 0 || foldColumn != null;
  }

  /** What the models need, and the columns of the folds and of {@code by}. */
  public Needs needs(BacktestModels models) {
    Needs needs = Breakdown.needs(models.needs(), by, column -> false);
    RiskProfile.Columns own = needs.factors();
    return needs.withFactors(
        new RiskProfile.Columns(
            Stream.concat(own.categories().stream(), Stream.ofNullable(foldColumn))
                .distinct()
                .toList(),
            own.numbers(),
            own.curves(),
            own.rates()));
  }

  /** The breakdowns of the held-out rows; none if there is neither a tariff nor {@code by}. */
  List<Breakdown> breakdowns(BacktestModels models, TableLayout input) {
    RiskProfile.Columns own = models.needs().factors();
    List<String> columns = by.isEmpty() ? own.ofTariff() : by;
    return columns.isEmpty()
        ? List.of()
        : ListUtils.union(
            Breakdown.all(input, own, columns, by.isEmpty() ? "" : BY),
            List.of(Breakdown.of("against the reference", Breakdown.Kind.AGAINST)));
  }
}

package org.sparkcredibility.model;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.job.Role;

/** Applies development, on-level and trend factors to a history, and takes a trend back out. */
public final class AdjustedHistories {
  private AdjustedHistories() {}

  /**
   * The history with each observation's volume times {@code onLevel / development} and its losses,
   * single claims included, times {@code trend}.
   */
  public static History of(
      History history, double[] development, double[] onLevel, double[] trend) {
    return of(history, development, null, onLevel, trend);
  }

  /**
   * As {@link #of(History, double[], double[], double[])}, with the pooled pattern's development
   * beside a contract's own.
   */
  public static History of(
      History history,
      double[] development,
      double @Nullable [] pooled,
      double[] onLevel,
      double[] trend) {
    int count = history.observations();
    double[] ofVolume = new double[count];
    double[] ofRatio = new double[count];
    double[] volumes = new double[count];
    double[] ratios = new double[count];
    double[] undo = new double[count];
    for (int i = 0; i < count; i++) {
      ofVolume[i] = onLevel[i] / development[i];
      undo[i] = development[i] / onLevel[i];
      ofRatio[i] = trend[i] * undo[i];
      volumes[i] = history.volume(i) * ofVolume[i];
      ratios[i] = history.ratio(i) * ofRatio[i];
    }
    Measures others = history.ownMeasures();
    double[] developedBefore = others.of(Role.DEVELOPMENT);
    double[] levelledBefore = others.of(Role.ON_LEVEL);
    Measures more =
        others
            .map((role, column) -> role.isLossRatio() ? times(column, ofRatio) : column)
            .withFactors(
                times(developedBefore, development),
                times(levelledBefore == null ? developedBefore : levelledBefore, undo),
                trend);
    if (pooled != null) {
      more = more.with(Role.POOLED_DEVELOPMENT, times(developedBefore, pooled));
    }
    double[] squares = others.of(Role.SQUARES);
    if (squares != null) {
      more = more.with(Role.SQUARES, times(times(squares, trend), trend));
    }
    return new History(
        history.contract(),
        new Observations(history.ownPeriods(), volumes, ratios, more),
        0,
        count,
        history.claims().times(trend),
        history.rows().times(ofVolume, trend));
  }

  /**
   * A triangle's latest observations as they stand at other ages, with their losses times 1 or 0.
   */
  public static History revalued(History history, double[] ages, double[] ofLoss) {
    double[] ones = new double[ages.length];
    double[] volumes = new double[ages.length];
    double[] ratios = new double[ages.length];
    Arrays.fill(ones, 1);
    Arrays.setAll(volumes, history::volume);
    Arrays.setAll(ratios, i -> ofLoss[i] == 0 ? 0 : history.ratio(i));
    Measures others =
        history
            .ownMeasures()
            .map((role, column) -> role.isLossRatio() ? times(column, ofLoss) : column)
            .with(Role.AGE, ages);
    return new History(
        history.contract(),
        new Observations(history.ownPeriods(), volumes, ratios, others),
        0,
        ages.length,
        history.claims(),
        history.rows().times(ones, ofLoss));
  }

  /** The history with the trend taken back out of its losses, as befits a count of claims. */
  public static History withoutTrend(History history) {
    if (!history.has(Role.TREND)) {
      return history;
    }
    double[] ones = new double[history.observations()];
    double[] back = new double[ones.length];
    Arrays.fill(ones, 1);
    Arrays.setAll(back, i -> 1 / history.measure(Role.TREND, i, 1));
    return of(history, ones, ones, back);
  }

  /** A column, which is 1 if there is none, times a factor for each observation. */
  private static double[] times(double @Nullable [] column, double[] factors) {
    if (column == null) {
      return factors;
    }
    double[] products = new double[factors.length];
    for (int i = 0; i < products.length; i++) {
      products[i] = column[i] * factors[i];
    }
    return products;
  }
}

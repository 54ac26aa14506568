package org.sparkcredibility.run.backtest;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.model.Mergeable;

/** How far one model's predictions were from what happened, weighted by volume. */
public final class PredictionErrors implements Mergeable<PredictionErrors> {
  private long observations;
  private double volume;
  private final double[] errors = new double[ErrorMeasure.values().length];
  private double actual;
  private double expected;

  /** Adds a prediction with its error by each {@link ErrorMeasure}. */
  void add(double weight, double ratio, double prediction, double[] measured) {
    observations++;
    volume += weight;
    for (int measure = 0; measure < errors.length; measure++) {
      errors[measure] += weight * measured[measure];
    }
    actual += weight * ratio;
    expected += weight * prediction;
  }

  @Override
  public void merge(PredictionErrors other) {
    observations += other.observations;
    volume += other.volume;
    Arrays.setAll(errors, measure -> errors[measure] + other.errors[measure]);
    actual += other.actual;
    expected += other.expected;
  }

  public long observations() {
    return observations;
  }

  public double volume() {
    return volume;
  }

  /**
   * Whether a measure has a mean; a single impossible observation leaves the deviance without one.
   */
  public boolean has(ErrorMeasure measure) {
    return observations > 0 && (measure != ErrorMeasure.DEVIANCE || Double.isFinite(mean(measure)));
  }

  @SuppressWarnings("EnumOrdinal") // An array, because there is one for each segment and period.
  public double mean(ErrorMeasure measure) {
    return errors[measure.ordinal()] / volume;
  }

  /** Actual over expected losses (A/E); null if nothing was expected. */
  public @Nullable Double actualToExpected() {
    return expected == 0 ? null : actual / expected;
  }
}

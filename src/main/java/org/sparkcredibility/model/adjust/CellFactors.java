package org.sparkcredibility.model.adjust;

import java.util.function.DoubleUnaryOperator;
import org.sparkcredibility.model.AdjustedHistories;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.time.Period;

/**
 * Adjusts histories one after the other, in one thread. Most have the periods and ages of the one
 * before, and then share its factors.
 */
final class CellFactors {
  private final Adjuster adjuster;
  private final DoubleUnaryOperator byAge;
  private final double tail;
  private Period[] periods = {};
  private double[] ages = {};
  private double[] toLastAge = {};
  private double[] development = {};
  private double[] onLevel = {};
  private double[] trend = {};

  CellFactors(Adjuster adjuster, LinkRatios ratios) {
    this.adjuster = adjuster;
    this.byAge = ratios.development();
    this.tail = ratios.tail();
  }

  History apply(History history) {
    if (!fits(history)) {
      lookUp(history);
    }
    return AdjustedHistories.of(history, development, onLevel, trend);
  }

  /** Adjusts a history with its contract's own pattern in place of the pooled one. */
  History apply(History history, ContractLinks own) {
    if (!fits(history)) {
      lookUp(history);
    }
    double[] factors = new double[ages.length];
    for (int i = 0; i < factors.length; i++) {
      factors[i] = development[i] * own.development(ages[i]) / toLastAge[i];
    }
    return AdjustedHistories.of(history, factors, development, onLevel, trend);
  }

  @SuppressWarnings("ReferenceEquality") // The histories of a block share their periods.
  private boolean fits(History history) {
    boolean same = history.observations() == periods.length;
    for (int i = 0; same && i < periods.length; i++) {
      same = history.period(i) == periods[i] && history.age(i) == ages[i];
    }
    return same;
  }

  /** Makes new arrays, since the histories that were adjusted keep the old ones. */
  private void lookUp(History history) {
    periods = new Period[history.observations()];
    ages = new double[periods.length];
    toLastAge = new double[periods.length];
    development = new double[periods.length];
    onLevel = new double[periods.length];
    trend = new double[periods.length];
    for (int i = 0; i < periods.length; i++) {
      periods[i] = history.period(i);
      ages[i] = history.age(i);
      Adjuster.Factors factors = adjuster.factors(periods[i].label());
      toLastAge[i] = byAge.applyAsDouble(ages[i]);
      development[i] = factors.development() * tail * toLastAge[i];
      onLevel[i] = factors.onLevel();
      trend[i] = factors.trend();
    }
  }
}

package org.sparkcredibility.model.method.regression;

import java.util.List;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.Summary;
import org.sparkcredibility.model.estimation.Outliers;
import org.sparkcredibility.model.estimation.WithinEstimator;
import org.sparkcredibility.model.method.hierarchical.Pooled;
import org.sparkcredibility.model.method.hierarchical.Siblings;
import org.sparkcredibility.model.time.Period;
import org.sparkcredibility.numerics.LargestTerms;

/** The first pass: the barycentre, the within variance and the pooled line. */
final class TrendSums implements Summary<TrendSums> {
  private static final Barycentre POSITIONS = new Barycentre(Period.Kind.NUMBER, 0, 1);

  /** Residuals under this share of the squared ratios are rounding. */
  private static final double ROUNDING = 1e-26;

  long withSlope;
  long withoutSlope;
  long degrees;

  /**
   * The times of the contracts with a slope: the others enter no parameter, so not the barycentre
   * either.
   */
  private final Siblings times = new Siblings();

  private final LargestTerms largestResiduals = new LargestTerms();
  private Period.Kind kind = Period.Kind.NAME;
  private double spread;
  private double cross;
  private double loss;
  private double residuals;
  private double squares;
  private double variances;
  private long withVariance;

  @Override
  public void add(History history) {
    OwnTrend own = POSITIONS.fit(history);
    kind = history.period(0).kind();

    squares += own.volume() * own.mean() * own.mean() + history.sumOfSquares();
    if (own.hasSlope()) {
      withSlope++;
      loss += own.volume() * own.mean();
      times.add(own.volume(), own.time());
      spread += own.spread();
      cross += own.spread() * own.slope();
      residuals += own.residuals();
      degrees += history.observations() - 2;
      if (history.observations() > 2) {
        variances += own.residuals() / (history.observations() - 2);
        withVariance++;
        offerResiduals(history, own);
      }
    } else {
      withoutSlope++;
    }
  }

  private void offerResiduals(History history, OwnTrend own) {
    for (int i = 0; i < history.observations() && largestResiduals.wants(own.residuals()); i++) {
      double residual =
          history.ratio(i) - own.mean() - own.slope() * (history.period(i).position() - own.time());
      Outliers.offer(largestResiduals, history.volume(i) * residual * residual, history, i);
    }
  }

  List<String> outlierWarnings() {
    return residuals <= ROUNDING * squares
        ? List.of()
        : Outliers.warnings(largestResiduals, residuals, degrees);
  }

  @Override
  public void merge(TrendSums other) {
    if (other.withSlope + other.withoutSlope == 0) {
      return;
    }
    kind = other.kind;

    if (other.withSlope > 0) {
      times.merge(other.times);
    }
    withSlope += other.withSlope;
    withoutSlope += other.withoutSlope;
    degrees += other.degrees;
    spread += other.spread;
    cross += other.cross;
    loss += other.loss;
    residuals += other.residuals;
    largestResiduals.merge(other.largestResiduals);
    squares += other.squares;
    variances += other.variances;
    withVariance += other.withVariance;
  }

  boolean overflows() {
    return !Double.isFinite(squares * squares);
  }

  Barycentre axis() {
    Pooled all = times.pooled();
    return new Barycentre(kind, all.mean(), Math.sqrt((spread + all.squares()) / all.weight()));
  }

  /** The contracts' residual variances, pooled by degrees of freedom or else plainly averaged. */
  double withinVariance(WithinEstimator estimator) {
    if (residuals <= ROUNDING * squares) {
      return 0;
    }
    return estimator == WithinEstimator.POOLED ? residuals / degrees : variances / withVariance;
  }

  /** The portfolio's mean and the contracts' common slope, on the {@link #axis}. */
  Line pooledLine() {
    return new Line(loss / times.pooled().weight(), cross / spread * axis().unit());
  }

  /** The share of the variance of time that lies between the contracts that have a slope. */
  double raggedness() {
    double between = times.pooled().squares();
    return between / (between + spread);
  }
}

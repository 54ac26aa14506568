package org.sparkcredibility.model.method.regression;

/**
 * One contract's weighted least squares. Its mean and slope are uncorrelated, with the variances
 * {@code v / volume} and {@code v / spread}.
 *
 * @param time its volume-weighted mean time
 * @param spread the sum of {@code P (t - time)²}; 0 if it is too short for a slope
 * @param residuals the weighted sum of the squared residuals
 */
record OwnTrend(
    double volume, double time, double spread, double mean, double slope, double residuals) {

  public boolean hasSlope() {
    return spread > 0;
  }

  public Line line() {
    return new Line(mean - slope * time, slope);
  }

  /** The sum of {@code P t²}. */
  public double spreadAboutZero() {
    return spread + volume * time * time;
  }

  /** Whether time 0 lies over a standard deviation of its own times from their mean. */
  public boolean isOffCentre() {
    return volume * time * time > spread;
  }
}

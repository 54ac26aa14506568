package org.sparkcredibility.model.method.evolutionary;

/** The best linear prediction of one contract's true rate, updated as its periods go by. */
final class KalmanFilter {
  private final Drift drift;
  private double deviation;
  private double credibility;
  private double errorVariance;
  private double volumeSeen;

  /** Starts without experience, at the collective mean. */
  public KalmanFilter(Drift drift) {
    this.drift = drift;
    this.errorVariance = drift.betweenVariance();
  }

  /** Lets a whole number of periods pass. */
  public void advance(double periods) {
    double kept = Drift.over(drift.persistence(), periods);
    deviation *= kept;
    credibility *= kept;
    errorVariance = kept * kept * errorVariance + (1 - kept * kept) * drift.betweenVariance();
  }

  /** Takes in the present period's ratio, and returns the weight that it gets. */
  public double observe(double volume, double ratio, double maturity) {
    // Contracts settle at different speeds, which no volume averages away.
    double noise =
        drift.withinVariance() / volume
            + drift.shockVariance() / maturity
            + drift.betweenVariance() * (1 / maturity - 1);
    volumeSeen += volume;
    // Without any uncertainty the limit is the volume-weighted mean, as in Bühlmann-Straub.
    double gain =
        errorVariance + noise == 0 ? volume / volumeSeen : errorVariance / (errorVariance + noise);
    deviation += gain * (ratio - drift.collectiveMean() - deviation);
    credibility += gain * (1 - credibility);
    errorVariance = gain * noise;
    return gain;
  }

  public double premium() {
    return drift.collectiveMean() + deviation;
  }

  /** The sum of the weights on the contract's own ratios. */
  public double credibility() {
    return credibility;
  }

  public double errorVariance() {
    return errorVariance;
  }
}

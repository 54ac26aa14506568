package org.sparkcredibility.model.method.robust;

/**
 * The analytical solution of Marazzi (1990, section 2.1), for an observation that is the sum of a
 * trusted normal part and a doubted part with mean 0.
 *
 * @param trusted the variance of the trusted part
 * @param total the variance of the observation if nothing is contaminated: the paper's tau²
 */
public record CappedRule(double contamination, ClippingPoint cap, double trusted, double total) {

  public static CappedRule of(double contamination, double trusted, double total) {
    return new CappedRule(
        contamination, ClippingPoint.forContamination(contamination), trusted, total);
  }

  /** The Fisher information of Huber's least favourable density; no mixture has less. */
  public double information() {
    return (1 - contamination) * cap.probabilityWithin() / total;
  }

  /** The score {@code -g'/g} at an observation. */
  public double score(double observation) {
    return cap.clip(observation / Math.sqrt(total)) / Math.sqrt(total);
  }

  /** The mean squared error if nothing is contaminated. */
  public double cleanRisk() {
    return risk(cap.meanScore(0, 1));
  }

  /** The mean squared error when the doubted part has the given value. */
  public double riskAt(double doubted) {
    return risk(cap.meanScore(doubted / Math.sqrt(total), Math.sqrt(trusted / total)));
  }

  /** The bound on {@link #riskAt}. */
  public double greatestRisk() {
    return risk(cap.k() * cap.k());
  }

  private double risk(double meanScore) {
    return trusted * (1 + trusted / total * meanScore);
  }
}

package org.sparkcredibility.model.estimation;

import java.io.Serializable;
import org.sparkcredibility.numerics.Require;

/** The structure parameters of one segment. */
public record Structure(double collectiveMean, double withinVariance, double betweenVariance)
    implements Serializable {

  public Structure {
    Require.finite("the collective mean", collectiveMean);
    Require.notNegative("the within variance", withinVariance);
    Require.notNegative("the between variance", betweenVariance);
  }

  /**
   * The weight that a contract's own mean earns: {@code P w / (P w + v)} (Dubey and Gisler 1981,
   * eq. 2). It is 0 without volume, and otherwise 1 when {@code v = 0}.
   */
  public double credibility(double volume) {
    if (volume == 0) {
      return 0;
    }
    if (withinVariance == 0) {
      return 1;
    }
    return volume * betweenVariance / (volume * betweenVariance + withinVariance);
  }

  /** The credibility premium {@code z X + (1 - z) mu}. */
  public double premium(double volume, double mean) {
    double credibility = credibility(volume);
    return credibility * mean + (1 - credibility) * collectiveMean;
  }

  /** The variance of a contract's mean about the collective mean: {@code w + v / P}. */
  public double varianceOfMean(double volume) {
    return betweenVariance + withinVariance / volume;
  }
}

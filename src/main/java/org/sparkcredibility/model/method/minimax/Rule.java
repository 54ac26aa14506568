package org.sparkcredibility.model.method.minimax;

import java.io.Serializable;

/** The premium {@code a × loss / volume + b × claims / volume + d} (Marazzi 1976, eq. 2). */
public record Rule(double a, double b, double d) implements Serializable {

  /** Which rules the actuary may choose from. */
  public enum Form {
    /** The rules that ignore the number of claims. */
    AD,
    ABD
  }

  public double premium(double ratio, double frequency) {
    return a * ratio + b * frequency + d;
  }

  /** The expected squared error against the true premium, for a contract of the given volume. */
  public double risk(Moments counts, Moments sizes, double volume) {
    double perClaim = a * sizes.mean() + b;
    double missed = sizes.mean() - perClaim;
    double bias = missed * counts.mean() - d;
    double noise =
        a
                * a
                * (counts.mean() * sizes.withinVariance()
                    + counts.withinVariance() * sizes.betweenVariance())
            + perClaim * perClaim * counts.withinVariance();
    return (noise == 0 ? 0 : noise / volume)
        + (1 - a) * (1 - a) * counts.secondMoment() * sizes.betweenVariance()
        + missed * missed * counts.betweenVariance()
        + bias * bias;
  }
}

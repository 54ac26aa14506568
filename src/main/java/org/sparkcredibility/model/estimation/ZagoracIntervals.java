package org.sparkcredibility.model.estimation;

import org.sparkcredibility.numerics.Nodes;
import org.sparkcredibility.numerics.Quantiles;

/**
 * The intervals of Zagorac (1981), for two or more contracts with volumes of 1 and the same two or
 * more periods. They treat all observations as independent, and so are too short unless w = 0.
 */
record ZagoracIntervals(ExperienceSums experience) {

  /** The paper's I1 for the mean, I3 for v (with its ends in order) and I2 for w. */
  public Box at(double level) {
    return new Box(
        mean(level),
        NormalIntervals.ofWithinVariance(experience, (double) experience.degrees(), level),
        total(level));
  }

  /** The box of section 7.4, which spends a quarter of the error rate four times. */
  public Box jointlyAt(double level) {
    double each = 1 - (1 - level) / 4;
    Interval total = total(each);
    Interval within =
        NormalIntervals.ofWithinVariance(experience, (double) experience.degrees(), each);
    return new Box(
        mean(each),
        new Interval(
            Math.min(within.lower(), total.upper()), Math.min(within.upper(), total.upper())),
        total);
  }

  private Interval mean(double level) {
    double count = observations();
    return Interval.around(
        experience.means().weighted(volume -> volume).mean(),
        Quantiles.student(count - 1, level) * Math.sqrt(totalSquares() / (count - 1) / count));
  }

  private Interval total(double level) {
    return new Interval(0, totalSquares() / Quantiles.chiSquared(observations() - 1, 1 - level));
  }

  private double observations() {
    return (double) (experience.degrees() + experience.contracts());
  }

  private double totalSquares() {
    Nodes.Weighted means = experience.means().weighted(volume -> volume);
    return experience.sumOfSquares() + means.squaresAbout(means.mean());
  }
}

package org.sparkcredibility.model.method.regression;

import java.io.Serializable;

/**
 * Contracts of about the same design, treated as if they all had their mean design. That is exact
 * for one contract.
 *
 * @param noise the mean of the matrices {@code diag(1 / volume, 1 / spread)}
 * @param mean of the contracts' own means and slopes
 * @param scatter the covariance of those
 */
record Cohort(double count, double time, Matrix noise, Line mean, Matrix scatter)
    implements Serializable {

  /** One contract that has a slope, as its distance from a line near the collective one. */
  public static Cohort of(OwnTrend own, Line base) {
    return new Cohort(
        1,
        own.time(),
        Matrix.diagonal(1 / own.volume(), 1 / own.spread()),
        new Line(own.mean() - base.at(own.time()), own.slope() - base.slope()),
        Matrix.ZERO);
  }

  /**
   * The cell of a design, for time in standard deviations: half an octave of volume, an octave of
   * spread per volume, and a quarter of a unit of mean time.
   */
  public static int cell(OwnTrend own) {
    int volume = Math.getExponent(own.volume() * own.volume());
    int spread = Math.max(-16, Math.min(15, Math.getExponent(own.spread() / own.volume())));
    int time = (int) Math.max(-32, Math.min(31, Math.rint(4 * own.time())));
    return (volume * 32 + spread) * 64 + time;
  }

  public Cohort plus(Cohort other) {
    double share = other.count / (count + other.count);
    Line gap = other.mean.minus(mean);
    return new Cohort(
        count + other.count,
        time + share * (other.time - time),
        noise.times(1 - share).plus(other.noise.times(share)),
        mean.plus(new Line(share * gap.level(), share * gap.slope())),
        scatter
            .times(1 - share)
            .plus(other.scatter.times(share))
            .plus(Matrix.square(gap).times(share * (1 - share))));
  }

  /** These contracts' part of the estimating equations at some parameters. */
  public Equations equations(Line collective, Matrix covariance, double withinVariance) {
    Matrix toOwnTime = Matrix.shift(time);
    Matrix precision = toOwnTime.around(covariance).plus(noise.times(withinVariance)).inverse();
    Matrix weight = toOwnTime.transposed().times(precision).times(count);
    Line distance = mean.minus(toOwnTime.times(collective));
    return new Equations(
        weight.times(toOwnTime),
        weight.times(distance),
        weight
            .times(scatter.plus(Matrix.square(distance)))
            .times(Matrix.shift(-time).transposed()));
  }
}

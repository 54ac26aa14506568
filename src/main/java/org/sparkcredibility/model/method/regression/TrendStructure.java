package org.sparkcredibility.model.method.regression;

import java.io.Serializable;
import org.sparkcredibility.model.estimation.Structure;

/**
 * The parameters of Hachemeister's (1975) model, with time 0 at the portfolio's barycentre.
 *
 * @param covariance of the contracts' true levels and slopes
 * @param separate whether level and slope each get a credibility of their own (Bühlmann and Gisler
 *     2005, section 8.3), in place of the matrix {@code A (A + v (X'PX)^-1)^-1}
 */
record TrendStructure(Line collective, double withinVariance, Matrix covariance, boolean separate)
    implements Serializable {

  /**
   * Turns the distances of a contract's mean and slope from the collective's into those of its
   * credibility line's level and slope.
   */
  public Matrix gain(OwnTrend own) {
    if (own.volume() == 0) {
      return Matrix.ZERO;
    }
    if (!own.hasSlope()) {
      double variance = separate ? covariance.a() : varianceAt(own.time());
      return Matrix.diagonal(credibility(variance, own.volume()), 0);
    }
    if (separate || withinVariance == 0) {
      return Matrix.diagonal(
              credibility(covariance.a(), own.volume()),
              credibility(covariance.d(), own.spreadAboutZero()))
          .times(Matrix.shift(-own.time()));
    }
    Matrix toOwnTime = Matrix.shift(own.time());
    return covariance
        .times(toOwnTime.transposed())
        .times(toOwnTime.around(covariance).plus(noise(own)).inverse());
  }

  /**
   * Whether the contract's level is mostly an extrapolation of its own slope to the barycentre, and
   * so has over twice the noise that its credibility allows for.
   */
  public boolean extrapolates(OwnTrend own) {
    return separate && own.hasSlope() && own.isOffCentre();
  }

  /** How far a contract's mean and slope lie from the collective line's. */
  public Line distance(OwnTrend own) {
    return new Line(
        own.mean() - collective.at(own.time()),
        own.hasSlope() ? own.slope() - collective.slope() : 0);
  }

  public Line line(OwnTrend own, Matrix gain) {
    return collective.plus(gain.times(distance(own)));
  }

  /**
   * The mean squared error of a contract's credibility line at some time, taking the parameters as
   * given.
   */
  public double squaredError(OwnTrend own, Matrix gain, double time) {
    Matrix missed = Matrix.diagonal(1, 1).minus(gain.times(Matrix.shift(own.time())));
    Matrix error = missed.around(covariance).plus(gain.around(noise(own)));
    return Math.max(Matrix.shift(time).around(error).a(), 0);
  }

  /** The variance of the contracts' true lines at some time. */
  public double varianceAt(double time) {
    return Math.max(Matrix.shift(time).around(covariance).a(), 0);
  }

  private double credibility(double variance, double volume) {
    return new Structure(0, withinVariance, variance).credibility(volume);
  }

  private Matrix noise(OwnTrend own) {
    return Matrix.diagonal(
        own.volume() > 0 ? withinVariance / own.volume() : 0,
        own.hasSlope() ? withinVariance / own.spread() : 0);
  }
}

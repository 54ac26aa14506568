package org.sparkcredibility.model.method.evolutionary;

import java.io.Serializable;
import java.util.function.IntToDoubleFunction;
import org.sparkcredibility.numerics.Require;

/**
 * A true rate that is the collective mean plus a stationary AR(1) process (Gerber and Jones 1975):
 *
 * <pre>cov(X_s, X_t) = w rho^|s - t|, plus v / P_t + shock if s = t</pre>
 *
 * @param persistence rho, from 0 to 1
 * @param shockVariance the noise that no volume averages away
 */
public record Drift(
    double collectiveMean,
    double withinVariance,
    double betweenVariance,
    double persistence,
    double shockVariance)
    implements Serializable {
  public Drift {
    Require.finite("the collective mean", collectiveMean);
    Require.notNegative("the within variance", withinVariance);
    Require.notNegative("the between variance", betweenVariance);
    Require.notNegative("the persistence", persistence);
    Require.notNegative("the shock variance", shockVariance);
  }

  Drift withMean(double mean) {
    return new Drift(mean, withinVariance, betweenVariance, persistence, shockVariance);
  }

  Drift withVariancesTimes(double factor) {
    return new Drift(
        collectiveMean,
        factor * withinVariance,
        factor * betweenVariance,
        persistence,
        factor * shockVariance);
  }

  /** The persistence over a whole number of periods; faster than {@link Math#pow} for a few. */
  static double over(double persistence, double periods) {
    double power = 1;
    double square = persistence;
    for (long rest = (long) periods; rest > 0; rest >>= 1) {
      power *= (rest & 1) == 0 ? 1 : square;
      square *= square;
    }
    return power;
  }

  /**
   * The weight of each observation in the prediction for a later time.
   *
   * @param times whole numbers, ascending
   */
  public double[] weights(
      double[] times, double[] volumes, IntToDoubleFunction maturity, double target) {
    double[] weights = new double[times.length];
    KalmanFilter filter = new KalmanFilter(this);
    for (int i = 0; i < times.length; i++) {
      filter.advance(i == 0 ? 0 : times[i] - times[i - 1]);
      weights[i] = filter.observe(volumes[i], 0, maturity.applyAsDouble(i));
    }
    // Time wears a weight down, and each later observation takes its own share of it.
    double left = 1;
    double later = target;
    for (int i = times.length - 1; i >= 0; i--) {
      double gain = weights[i];
      left *= over(persistence, later - times[i]);
      weights[i] = gain * left;
      left *= 1 - gain;
      later = times[i];
    }
    return weights;
  }
}

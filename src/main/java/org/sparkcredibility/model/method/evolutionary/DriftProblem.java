package org.sparkcredibility.model.method.evolutionary;

import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.sparkcredibility.model.estimation.Structure;

/**
 * What a search knows of a segment before it starts.
 *
 * @param rough the Bühlmann-Straub parameters, of which a variance is above 0
 * @param meanVolume of an observation
 * @param smallVolume a harmonic mean of the volumes, which the small ones decide
 */
record DriftProblem(
    StatedDrift stated, Structure rough, long observations, double meanVolume, double smallVolume) {
  /** Below this many observations a smaller grid keeps the sums about as small as the data. */
  private static final int FEW = 40;

  double scale() {
    return rough.varianceOfMean(meanVolume);
  }

  private boolean meanKnown() {
    return stated.mean() != null;
  }

  Trials trials(List<Drift> points) {
    return new Trials(points, rough.collectiveMean(), scale());
  }

  /** Points far apart, since the likelihood of a small portfolio can have several peaks. */
  List<Drift> grid() {
    boolean few = observations < FEW;
    double[] persistences = few ? new double[] {1, 0.5} : new double[] {1, 0.9, 0.7, 0.3};
    double[] signals = few ? new double[] {0.1, 2, 40} : new double[] {0.03, 0.3, 3, 30, 300};
    double[] shocks = few ? new double[] {0, 2} : new double[] {0, 0.3, 3, 30};
    double noise = rough.withinVariance() > 0 ? rough.withinVariance() / meanVolume : scale();
    Set<Drift> points = new LinkedHashSet<>();
    for (double persistence : persistences) {
      for (double signal : signals) {
        for (double shock : shocks) {
          // Shocks are part of the rough within variance, so they take their share of it.
          double unit = noise / (1 + shock);
          points.add(
              stated.over(
                  new Drift(
                      rough.collectiveMean(),
                      unit * meanVolume,
                      unit * signal,
                      persistence,
                      unit * shock)));
        }
      }
    }
    return List.copyOf(points);
  }

  /** The most likely factor on a point's variances; 1 if a stated variance sets their scale. */
  double factor(Likelihoods found, int point) {
    return stated.hasFreeScale()
        ? Math.max(found.varianceFactor(point, meanKnown()), Likelihoods.LEAST_NOISE)
        : 1;
  }

  /**
   * Minus twice the log likelihood of an average observation under that factor, plus a constant.
   */
  double deviance(Likelihoods found, int point) {
    double factor = factor(found, point);
    return found.varianceFactor(point, meanKnown()) / factor
        + Math.log(factor)
        + found.logVariance(point);
  }

  Drift best(List<Drift> grid, Likelihoods found) {
    int best =
        IntStream.range(0, grid.size())
            .boxed()
            .min(Comparator.comparingDouble(point -> deviance(found, point)))
            .orElseThrow();
    return grid.get(best).withVariancesTimes(factor(found, best));
  }
}

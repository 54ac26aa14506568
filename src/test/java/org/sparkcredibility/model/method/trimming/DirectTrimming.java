package org.sparkcredibility.model.method.trimming;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.sparkcredibility.model.History;

/** Gisler's estimators at one point, straight from their definitions, to check the sweep by. */
record DirectTrimming(List<History> contracts, boolean claims, boolean own) {
  static final double NONE = Double.POSITIVE_INFINITY;

  double[] values(History history) {
    return claims
        ? IntStream.range(0, history.claims().count())
            .mapToDouble(history.claims()::amount)
            .toArray()
        : IntStream.range(0, history.observations()).mapToDouble(history::ratio).toArray();
  }

  double mean(History history, double cap) {
    double[] values = values(history);
    double sum = 0;
    for (int i = 0; i < values.length; i++) {
      sum += (claims ? 1 : history.volume(i)) * Math.min(values[i], cap);
    }
    return sum / history.volume();
  }

  private double products(History history, double a, double b) {
    double[] values = values(history);
    double meanA = claims ? 0 : mean(history, a);
    double meanB = claims ? 0 : mean(history, b);
    double sum = 0;
    for (int i = 0; i < values.length; i++) {
      sum +=
          (claims ? 1 : history.volume(i))
              * (Math.min(values[i], a) - meanA)
              * (Math.min(values[i], b) - meanB);
    }
    return sum;
  }

  private double freedom(History history) {
    return claims ? history.volume() : history.observations() - 1;
  }

  private double pooled(double a, double b) {
    return contracts.stream().mapToDouble(h -> products(h, a, b)).sum()
        / contracts.stream().mapToDouble(this::freedom).sum();
  }

  private double covariance(double a, double b) {
    double volume = contracts.stream().mapToDouble(History::volume).sum();
    double meanA = contracts.stream().mapToDouble(h -> h.volume() * mean(h, a)).sum() / volume;
    double meanB = contracts.stream().mapToDouble(h -> h.volume() * mean(h, b)).sum() / volume;
    double pooled = pooled(a, b);
    double sum = 0;
    double spread = 0;
    for (History h : contracts) {
      double s = h.volume() / volume;
      double noise = own && freedom(h) > 0 ? products(h, a, b) / freedom(h) : pooled;
      sum += s * (mean(h, a) - meanA) * (mean(h, b) - meanB) - s * (1 - s) * noise / h.volume();
      spread += s * (1 - s);
    }
    return sum / spread;
  }

  TrimmingPoint at(double point) {
    if (!claims
        && contracts.stream()
            .flatMapToDouble(h -> Arrays.stream(values(h)))
            .allMatch(x -> x >= point)) {
      return new TrimmingPoint(point, 0, 0, 0);
    }
    double between = Math.max(covariance(point, point), 0);
    double bound = Math.sqrt(between * Math.max(covariance(NONE, NONE), 0));
    return new TrimmingPoint(
        point,
        Math.max(-bound, Math.min(bound, covariance(point, NONE))),
        between,
        pooled(point, point));
  }

  static double gain(TrimmingPoint cap, double volume) {
    double w = cap.covariance();
    return w == 0 ? 0 : volume * w * w / (volume * cap.betweenVariance() + cap.withinVariance());
  }

  double collectiveMean(TrimmingPoint cap) {
    double sum = 0;
    double weights = 0;
    for (History h : contracts) {
      double weight = h.volume() / (h.volume() * cap.betweenVariance() + cap.withinVariance());
      sum += weight * mean(h, cap.point());
      weights += weight;
    }
    return sum / weights;
  }

  /** Equation 9. */
  double premium(History history, TrimmingPoint cap) {
    double collective = collectiveMean(at(NONE));
    if (cap.covariance() == 0) {
      return collective;
    }
    double factor = gain(cap, history.volume()) / cap.covariance();
    return collective + factor * (mean(history, cap.point()) - collectiveMean(cap));
  }
}

package org.sparkcredibility.model.method.minimax;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;
import org.sparkcredibility.model.estimation.Interval;
import org.sparkcredibility.numerics.Require;

/**
 * A convex set of structure functions, for counts or for sizes (Marazzi 1976, section 2).
 *
 * <p>Every rule's risk is linear in the structure function and grows with z and v, so only the
 * corners at which these are greatest are kept.
 */
public record StructureSet(List<Moments> corners) implements Serializable {
  private static final double ROUNDING = 1e-12;

  /** Case 1: a range for the mean, and a greatest second moment. */
  public static StructureSet ofMoments(
      Interval mean, double secondMoment, VarianceRelation variance) {
    double largest = Math.min(mean.upper(), Math.sqrt(secondMoment));
    return ofPoints(
        List.of(mean.lower(), Math.max(largest, mean.lower())),
        List.of(secondMoment, secondMoment),
        variance);
  }

  /** All mixtures of the structure functions with these means and second moments. */
  public static StructureSet ofPoints(
      List<Double> means, List<Double> secondMoments, VarianceRelation variance) {
    List<Moments> points = new ArrayList<>();
    for (int i = 0; i < means.size(); i++) {
      double mean = Require.notNegative("a mean", means.get(i));
      if (!(secondMoments.get(i) >= mean * mean * (1 - ROUNDING))) {
        throw new IllegalArgumentException(
            "the set is empty, because the second moment %s is below the square of the mean %s"
                .formatted(secondMoments.get(i), mean));
      }
      points.add(variance.moments(mean, secondMoments.get(i)));
    }
    return new StructureSet(upperHull(points));
  }

  /**
   * Case 3: the structure functions on a rising support that lie within a band. By the paper's
   * lemma the widest of them keep to one level wherever the band lets them.
   */
  public static StructureSet ofBand(List<Double> support, Band band, VarianceRelation variance) {
    TreeSet<Double> levels = new TreeSet<>(band.lower());
    levels.addAll(band.upper());
    int last = support.size() - 1;
    if (band.upper().get(last) < 1) {
      throw new IllegalArgumentException(
          "the set is empty, because the upper bound is below 1 at the end of the support");
    }
    List<Moments> points = new ArrayList<>();
    for (double level : levels) {
      double[] masses = new double[support.size()];
      double below = 0;
      for (int i = 0; i <= last; i++) {
        double reached =
            i == last ? 1 : Math.min(band.upper().get(i), Math.max(level, band.lower().get(i)));
        masses[i] = reached - below;
        below = reached;
      }
      points.add(moments(support, masses, variance));
    }
    return new StructureSet(upperHull(points));
  }

  /** Case 4: populations of which the given share comes from the other set. */
  public StructureSet mixedWith(StructureSet other, double share) {
    List<Moments> mixed = new ArrayList<>();
    for (Moments own : corners) {
      other.corners.forEach(theirs -> mixed.add(own.mixedWith(theirs, share)));
    }
    return new StructureSet(List.copyOf(mixed));
  }

  /** The break points of the greatest second moment as a function of the mean, by rising mean. */
  public List<Moments> frontier() {
    return upperHull(corners);
  }

  /** The point of a {@link #frontier} with the given mean. */
  public static Moments at(List<Moments> frontier, double mean) {
    for (int i = 1; i < frontier.size(); i++) {
      Moments from = frontier.get(i - 1);
      Moments to = frontier.get(i);
      if (mean < to.mean()) {
        return from.mixedWith(to, (mean - from.mean()) / (to.mean() - from.mean()));
      }
    }
    return frontier.get(frontier.size() - 1);
  }

  static Moments moments(List<Double> support, double[] masses, VarianceRelation variance) {
    double mean = 0;
    double secondMoment = 0;
    for (int i = 0; i < masses.length; i++) {
      mean += masses[i] * support.get(i);
      secondMoment += masses[i] * support.get(i) * support.get(i);
    }
    return variance.moments(mean, secondMoment);
  }

  static List<Moments> upperHull(List<Moments> points) {
    List<Moments> hull = new ArrayList<>();
    for (Moments point : points.stream().sorted(Comparator.comparing(Moments::mean)).toList()) {
      if (!hull.isEmpty()) {
        Moments last = hull.get(hull.size() - 1);
        if (point.mean() - last.mean() <= ROUNDING * point.mean()) {
          if (point.secondMoment() <= last.secondMoment()) {
            continue;
          }
          hull.remove(hull.size() - 1);
        }
      }
      while (hull.size() > 1
          && !above(hull.get(hull.size() - 1), hull.get(hull.size() - 2), point)) {
        hull.remove(hull.size() - 1);
      }
      hull.add(point);
    }
    return List.copyOf(hull);
  }

  /** Whether a point lies above the line through two others by more than rounding. */
  static boolean above(Moments point, Moments from, Moments to) {
    double line = from.secondMoment() + slope(from, to) * (point.mean() - from.mean());
    return point.secondMoment() - line > 1e-10 * point.secondMoment();
  }

  static double slope(Moments from, Moments to) {
    return (to.secondMoment() - from.secondMoment()) / (to.mean() - from.mean());
  }
}

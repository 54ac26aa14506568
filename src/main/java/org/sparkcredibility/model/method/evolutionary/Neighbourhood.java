package org.sparkcredibility.model.method.evolutionary;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Coordinates around one point, and the trial points from which derivatives there are taken.
 *
 * <p>There is an axis for each estimated one of v, w, shock and {@code 1 - rho}. A parameter x has
 * the coordinate {@code log((x + c) / (x0 + c))}, where c is about the size at which x starts to
 * matter. A large variance then moves by factors, and a small one can still reach 0. Where the
 * likelihood gives the common scale of the variances, the largest of them needs no axis.
 */
final class Neighbourhood {
  private static final int WITHIN = 0;
  private static final int BETWEEN = 1;
  private static final int SHOCK = 2;
  private static final int FADING = 3;
  private static final double OFFSET_SHARE = 0.25;
  private static final double DIFFERENCE = 3e-4;

  private final StatedDrift stated;
  private final Drift centre;
  private final double[] values;
  private final double[] offsets;
  private final int[] axes;

  Neighbourhood(DriftProblem problem, Drift centre) {
    this.stated = problem.stated();
    this.centre = centre;
    double between = centre.betweenVariance();
    double persistence = centre.persistence();
    values =
        new double[] {centre.withinVariance(), between, centre.shockVariance(), 1 - persistence};
    double least = Likelihoods.LEAST_NOISE * problem.scale();
    double noise = least + centre.withinVariance() / problem.meanVolume() + centre.shockVariance();
    double change = between * (1 - persistence * persistence);
    offsets =
        DoubleStream.of(
                (least + centre.shockVariance() + change) * problem.smallVolume(),
                noise,
                noise + change,
                noise / (noise + between))
            .map(size -> OFFSET_SHARE * size)
            .toArray();
    boolean[] free = {
      stated.within() == null,
      stated.estimatesBetween(),
      stated.shock() == null,
      stated.persistence() == null
    };
    if (stated.hasFreeScale()) {
      double[] sizes = {
        centre.withinVariance() / problem.meanVolume(), between, centre.shockVariance()
      };
      IntStream.of(WITHIN, BETWEEN, SHOCK)
          .filter(variance -> free[variance])
          .boxed()
          .max(Comparator.comparingDouble(variance -> sizes[variance]))
          .ifPresent(largest -> free[largest] = false);
    }
    axes = IntStream.range(0, free.length).filter(parameter -> free[parameter]).toArray();
  }

  int dimensions() {
    return axes.length;
  }

  /** The coordinate at which the parameter is 0. */
  double lowest(int axis) {
    return coordinate(axes[axis], 0);
  }

  double highest(int axis) {
    return axes[axis] == FADING ? coordinate(FADING, 1) : Double.POSITIVE_INFINITY;
  }

  private double coordinate(int parameter, double value) {
    return Math.log((value + offsets[parameter]) / (values[parameter] + offsets[parameter]));
  }

  Drift at(double[] coordinates) {
    double[] moved = values.clone();
    for (int axis = 0; axis < axes.length; axis++) {
      int parameter = axes[axis];
      double value =
          values[parameter]
              + (values[parameter] + offsets[parameter]) * Math.expm1(coordinates[axis]);
      // A bound is met exactly, so that it can be recognised and reported.
      moved[parameter] =
          coordinates[axis] <= lowest(axis)
              ? 0
              : coordinates[axis] >= highest(axis) ? 1 : Math.max(value, 0);
    }
    return stated.over(
        new Drift(
            centre.collectiveMean(),
            moved[WITHIN],
            moved[BETWEEN],
            Math.max(1 - moved[FADING], 0),
            moved[SHOCK]));
  }

  /** The centre, two points on each axis, and one between each pair of axes. */
  List<Drift> points() {
    List<Drift> points = new ArrayList<>(List.of(centre));
    for (int i = 0; i < axes.length; i++) {
      points.add(shifted(i, first(i), i, 0));
      points.add(shifted(i, second(i), i, 0));
    }
    for (int i = 0; i < axes.length; i++) {
      for (int j = 0; j < i; j++) {
        points.add(shifted(i, first(i), j, first(j)));
      }
    }
    return points;
  }

  private Drift shifted(int axis, double by, int other, double otherBy) {
    double[] coordinates = new double[axes.length];
    coordinates[axis] += by;
    coordinates[other] += otherBy;
    return at(coordinates);
  }

  private double first(int axis) {
    return highest(axis) < 2 * DIFFERENCE ? -DIFFERENCE : DIFFERENCE;
  }

  /** Opposite the first, or beyond it where a bound is in the way. */
  private double second(int axis) {
    return first(axis) < 0 || lowest(axis) > -DIFFERENCE ? 2 * first(axis) : -first(axis);
  }

  /** The change from the centre of a function that is given at each of the {@link #points}. */
  Quadratic fit(IntToDoubleFunction function) {
    double base = function.applyAsDouble(0);
    double[] rises = new double[axes.length];
    double[] gradient = new double[axes.length];
    double[][] curvature = new double[axes.length][axes.length];
    int pair = 1 + 2 * axes.length;
    for (int i = 0; i < axes.length; i++) {
      rises[i] = function.applyAsDouble(1 + 2 * i) - base;
      double slope = rises[i] / first(i);
      double otherSlope = (function.applyAsDouble(2 + 2 * i) - base) / second(i);
      curvature[i][i] = 2 * (slope - otherSlope) / (first(i) - second(i));
      gradient[i] = slope - curvature[i][i] * first(i) / 2;
      for (int j = 0; j < i; j++) {
        double twist = function.applyAsDouble(pair++) - base - rises[i] - rises[j];
        curvature[i][j] = twist / (first(i) * first(j));
        curvature[j][i] = curvature[i][j];
      }
    }
    return new Quadratic(gradient, curvature);
  }
}

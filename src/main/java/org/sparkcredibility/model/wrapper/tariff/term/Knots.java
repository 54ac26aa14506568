package org.sparkcredibility.model.wrapper.tariff.term;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sparkcredibility.numerics.ValueSketch;

/** Chooses knots from the distribution of a column's volume. */
final class Knots {
  static final int MOST_IN_INTERACTION = 8;
  private static final double[] OF_CURVE =
      Stream.of(
              DoubleStream.of(0.001, 0.01, 0.025),
              evenly(18, 0.05),
              DoubleStream.of(0.975, 0.99, 0.999))
          .flatMapToDouble(part -> part)
          .toArray();
  private static final double[] OF_INTERACTION = evenly(MOST_IN_INTERACTION, 0.005).toArray();

  /** Rounding moves a knot by at most this share of the distance to its nearest neighbour. */
  private static final double LEEWAY = 0.1;

  /**
   * An extreme that lies beyond the end knot by more than this share of the knots' span is an
   * outlier, or a code.
   */
  private static final double REACH = 0.5;

  private Knots() {}

  private static DoubleStream evenly(int count, double first) {
    return IntStream.range(0, count).mapToDouble(i -> first + i * (1 - 2 * first) / (count - 1));
  }

  /**
   * The knots of a curve, whose ends reach the least and the greatest value unless those lie far
   * out.
   */
  static double[] ofCurve(ValueSketch volumes, double least, double greatest) {
    double[] knots = choose(volumes, OF_CURVE);
    if (volumes.values().size() <= OF_CURVE.length) {
      return knots;
    }
    double reach = REACH * (knots[knots.length - 1] - knots[0]);
    return reaching(reaching(knots, least, -1, reach), greatest, 1, reach);
  }

  /**
   * The lower edges of bands: a curve's knots, of which the first is at or below the least value.
   */
  static double[] ofBands(ValueSketch volumes, double least) {
    double[] knots = choose(volumes, OF_CURVE);
    if (least < knots[0] && knots.length > 1) {
      knots[0] = rounded(least, knots[1] - knots[0], RoundingMode.FLOOR);
    }
    return knots;
  }

  /**
   * Adds a knot at or beyond an extreme on one side, or moves the end knot there if there is no
   * room for more.
   */
  private static double[] reaching(double[] knots, double extreme, int side, double reach) {
    int end = side < 0 ? 0 : knots.length - 1;
    double beyond = side * (extreme - knots[end]);
    if (beyond <= 0 || beyond > reach) {
      return knots;
    }
    double gap = Math.abs(knots[end] - knots[end - side]);
    // A further knot very near the end would only repeat it.
    boolean add = knots.length < OF_CURVE.length && beyond > gap / 2;
    return DoubleStream.concat(
            IntStream.range(0, knots.length)
                .filter(i -> add || i != end)
                .mapToDouble(i -> knots[i]),
            DoubleStream.of(
                rounded(
                    extreme,
                    Math.max(gap, beyond),
                    side < 0 ? RoundingMode.FLOOR : RoundingMode.CEILING)))
        .sorted()
        .toArray();
  }

  /** The edges of bands in an interaction: some of their own, so that no band is cut in two. */
  static double[] ofInteraction(ValueSketch volumes, Bands bands) {
    double[] edges = bands.knots();
    double[] shares =
        IntStream.range(1, MOST_IN_INTERACTION)
            .mapToDouble(i -> i / (double) MOST_IN_INTERACTION)
            .toArray();
    return DoubleStream.concat(
            DoubleStream.of(edges[0]),
            DoubleStream.of(volumes.quantiles(shares))
                .map(value -> edges[bands.knotBelow(value, edges.length)]))
        .distinct()
        .toArray();
  }

  static double[] ofInteraction(ValueSketch volumes) {
    return choose(volumes, OF_INTERACTION);
  }

  /** The upper ends of the first five of six bands of equal volume. */
  static double[] ofCells(ValueSketch volumes) {
    return DoubleStream.of(volumes.quantiles(evenly(5, 1.0 / 6).toArray())).distinct().toArray();
  }

  private static double[] choose(ValueSketch volumes, double[] shares) {
    double[] all = volumes.values().keySet().stream().mapToDouble(Double::doubleValue).toArray();
    if (all.length <= shares.length) {
      return all;
    }
    double[] knots = DoubleStream.of(volumes.quantiles(shares)).distinct().toArray();
    // One value has nearly all the volume, so only the extremes show how the others differ.
    return rounded(
        knots.length > 1
            ? knots
            : DoubleStream.of(all[0], knots[0], all[all.length - 1]).distinct().toArray());
  }

  /** Rounds each knot to as few digits as keep it near its place. */
  private static double[] rounded(double[] knots) {
    double[] rounded = new double[knots.length];
    for (int i = 0; i < knots.length; i++) {
      double gap =
          Math.min(
              i == 0 ? Double.MAX_VALUE : knots[i] - knots[i - 1],
              i + 1 == knots.length ? Double.MAX_VALUE : knots[i + 1] - knots[i]);
      rounded[i] = rounded(knots[i], gap, RoundingMode.HALF_UP);
    }
    return rounded;
  }

  private static double rounded(double knot, double gap, RoundingMode mode) {
    for (int decimals = -1 - (int) Math.floor(Math.log10(gap)); ; decimals++) {
      double rounded = BigDecimal.valueOf(knot).setScale(decimals, mode).doubleValue();
      if (Math.abs(rounded - knot) <= LEEWAY * gap) {
        return rounded;
      }
    }
  }
}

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

  private Knots() {}

  private static DoubleStream evenly(int count, double first) {
    return IntStream.range(0, count).mapToDouble(i -> first + i * (1 - 2 * first) / (count - 1));
  }

  static double[] ofCurve(ValueSketch volumes) {
    return choose(volumes, OF_CURVE);
  }

  static double[] ofInteraction(ValueSketch volumes) {
    return choose(volumes, OF_INTERACTION);
  }

  /** The upper ends of the first five of six bands of equal volume. */
  static double[] ofBands(ValueSketch volumes) {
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
      int decimals = -1 - (int) Math.floor(Math.log10(gap));
      do {
        rounded[i] =
            BigDecimal.valueOf(knots[i]).setScale(decimals++, RoundingMode.HALF_UP).doubleValue();
      } while (Math.abs(rounded[i] - knots[i]) > LEEWAY * gap);
    }
    return rounded;
  }
}

package org.sparkcredibility.model.adjust;

import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.sparkcredibility.model.PeriodTotals;

/** Notices latest periods that fall away as unpaid losses do. */
public final class Immaturity {
  /** So many of the latest periods are compared. */
  public static final int PERIODS = 12;

  private static final double BELOW_EARLIER = 0.8;
  private static final double BELOW_PREVIOUS = 0.87;

  /** So many falls in a row count as one steep fall does. */
  private static final int STEADY_FALLS = 4;

  private Immaturity() {}

  /**
   * The latest period's ratio as a share of the earlier ones', if it is the lowest of all, well
   * below the one before or at the end of a steady fall, and lower than chance explains.
   *
   * @param segments how many are tested, since chance then has more tries
   */
  public static OptionalDouble of(PeriodTotals totals, int segments) {
    int last = totals.count() - 1;
    if (last < 2) {
      return OptionalDouble.empty();
    }
    double[] volumes = totals.of(PeriodTotals.Sum.VOLUME);
    double[] losses = totals.of(PeriodTotals.Sum.LOSS);
    double[] lossSquares = totals.of(PeriodTotals.Sum.LOSS_SQUARED);
    double[] products = totals.of(PeriodTotals.Sum.LOSS_TIMES_VOLUME);
    double[] volumeSquares = totals.of(PeriodTotals.Sum.VOLUME_SQUARED);
    double latest = losses[last] / volumes[last];
    double volume = 0;
    double loss = 0;
    double residuals = 0;
    boolean lowest = true;
    for (int t = Math.max(last + 1 - PERIODS, 0); t < last; t++) {
      double ratio = losses[t] / volumes[t];
      lowest &= latest < ratio;
      volume += volumes[t];
      loss += losses[t];
      residuals += lossSquares[t] - 2 * ratio * products[t] + ratio * ratio * volumeSquares[t];
    }
    double earlier = loss / volume;
    double error = Math.sqrt(Math.max(residuals, 0) / volume * (1 / volumes[last] + 1 / volume));
    boolean steady =
        last >= STEADY_FALLS
            && IntStream.range(last - STEADY_FALLS, last)
                .allMatch(t -> losses[t + 1] / volumes[t + 1] < losses[t] / volumes[t]);
    boolean falls =
        lowest
            && earlier > 0
            && latest < BELOW_EARLIER * earlier
            && (steady || latest < BELOW_PREVIOUS * losses[last - 1] / volumes[last - 1]);
    return falls && earlier - latest > Math.sqrt(4 + 2 * Math.log(segments)) * error
        ? OptionalDouble.of(latest / earlier)
        : OptionalDouble.empty();
  }
}

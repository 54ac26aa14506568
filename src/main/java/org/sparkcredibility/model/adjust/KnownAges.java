package org.sparkcredibility.model.adjust;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.sparkcredibility.model.time.Period;

/**
 * The ages at which a segment's periods were valued, as far as a fit may know them.
 *
 * @param periods by their labels
 * @param usual the usual ages of all periods, ascending
 * @param oldest no row beyond this age is seen, in any period
 * @param allValued whether no row has a blank loss or a volume of 0
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record KnownAges(
    Map<String, OfPeriod> periods,
    double[] usual,
    double oldest,
    boolean unchanged,
    boolean blankIsZero,
    boolean allValued)
    implements Serializable {
  private static final OfPeriod UNVALUED =
      new OfPeriod(Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, new double[0]);

  /**
   * One period's ages.
   *
   * @param oldest the oldest that may be seen
   * @param reached the oldest of those at which some contract has a loss stated
   * @param usual the usual ones among them, ascending
   */
  public record OfPeriod(double oldest, double reached, double[] usual) implements Serializable {}

  /** The ages of each period of a survey, up to the oldest that is known of it. */
  static Map<String, OfPeriod> byPeriod(
      AgeSurvey survey, double[] usual, ToDoubleFunction<String> oldest) {
    Map<String, OfPeriod> periods = new HashMap<>();
    for (AgeSurvey.OfPeriod own : survey.periods()) {
      double limit = oldest.applyAsDouble(own.period.label());
      periods.put(
          own.period.label(),
          new OfPeriod(
              limit,
              DoubleStream.of(own.ages)
                  .filter(age -> age <= limit)
                  .max()
                  .orElse(Double.NEGATIVE_INFINITY),
              DoubleStream.of(own.ages)
                  .filter(age -> age <= limit && Arrays.binarySearch(usual, age) >= 0)
                  .toArray()));
    }
    return periods;
  }

  OfPeriod of(Period period) {
    return periods.getOrDefault(period.label(), UNVALUED);
  }

  double oldest(Period period) {
    return Math.min(oldest, of(period).oldest());
  }

  KnownAges upTo(double age) {
    return new KnownAges(periods, usual, age, unchanged, blankIsZero, allValued);
  }
}

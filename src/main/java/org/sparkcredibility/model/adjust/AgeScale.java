package org.sparkcredibility.model.adjust;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sparkcredibility.model.time.CalendarSpan;
import org.sparkcredibility.model.time.Period;
import org.sparkcredibility.model.time.TimeAxis;
import org.sparkcredibility.model.time.Timeline;

/**
 * How a portfolio's ages relate to time.
 *
 * @param origin the age at which a period begins: 0, or one gap before that if the ages start at 0
 * @param gap the commonest between a contract's own ages
 * @param perPeriod how far the ages advance in one period
 * @param guessed whether nothing showed {@code perPeriod}, so that the gap was taken
 */
public record AgeScale(double origin, double gap, double perPeriod, boolean guessed) {
  private static final double DAYS_IN_MONTH = 365.25 / 12;

  static AgeScale of(AgeSurvey whole, TriangleFormat format, Timeline timeline) {
    double[] ages = whole.ages().stream().mapToDouble(age -> age).toArray();
    double gap =
        whole
            .commonestGap()
            .orElseGet(
                () ->
                    IntStream.range(1, ages.length)
                        .mapToDouble(k -> ages[k] - ages[k - 1])
                        .min()
                        .orElse(1));
    Optional<Double> perPeriod =
        Optional.ofNullable(format.agesPerPeriod())
            .or(() -> format.dated() ? months(timeline) : Optional.empty())
            .or(() -> fall(whole, gap, timeline));
    return new AgeScale(
        ages.length > 0 && ages[0] == 0 ? -gap : 0,
        gap,
        perPeriod.orElse(gap),
        perPeriod.isEmpty());
  }

  private static Optional<Double> months(Timeline timeline) {
    TimeAxis axis = TimeAxis.of(timeline);
    return axis.latest().kind() == Period.Kind.DATE
        ? Optional.of(Math.rint(axis.length() / DAYS_IN_MONTH)).filter(months -> months > 0)
        : CalendarSpan.of(axis.latest()).map(span -> span.months() * axis.length());
  }

  /**
   * The amount by which the latest usual age falls from each period to the next, if that is
   * constant.
   */
  private static Optional<Double> fall(AgeSurvey whole, double gap, Timeline timeline) {
    double[] usual = whole.usualAges(gap, label -> Double.POSITIVE_INFINITY);
    Map<String, Double> latest = new HashMap<>();
    whole
        .periods()
        .forEach(
            own ->
                latest.put(
                    own.period.label(),
                    DoubleStream.of(own.ages)
                        .filter(age -> Arrays.binarySearch(usual, age) >= 0)
                        .max()
                        .orElse(own.ages[own.ages.length - 1])));
    TimeAxis axis = TimeAxis.of(timeline);
    List<Period> periods = timeline.periods();
    Set<Double> falls = new HashSet<>();
    for (int t = 1; t < periods.size(); t++) {
      Period earlier = periods.get(t - 1);
      Period later = periods.get(t);
      falls.add(
          rounded(
              (latest.getOrDefault(earlier.label(), 0.0) - latest.getOrDefault(later.label(), 0.0))
                  / (axis.time(later.position()) - axis.time(earlier.position()))));
    }
    return falls.stream()
        .filter(fall -> falls.size() == 1 && fall > 0 && Double.isFinite(fall))
        .findAny();
  }

  /** The oldest age of a period that is known so many periods after it began. */
  public double knownAfter(double periods) {
    return rounded(periods * perPeriod + origin);
  }

  /** A difference or a multiple of ages such as 0.1, without the error of binary fractions. */
  static double rounded(double age) {
    return Math.rint(age * 1e9) / 1e9;
  }
}

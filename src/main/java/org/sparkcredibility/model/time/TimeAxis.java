package org.sparkcredibility.model.time;

import java.io.Serializable;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidDataException;
import org.sparkcredibility.InvalidJobException;

/**
 * Counts time in whole periods from the latest one of a fit. A period is as long as the shortest
 * distance between two of the portfolio's, so one that is missing everywhere still counts.
 *
 * @param length of a period, on the axis of the positions
 * @param listed if not empty, the positions of all periods, which then count one each
 * @param next the time that premiums are for: 1, or more when scoring later periods
 */
public record TimeAxis(Period latest, double length, List<Double> listed, double next)
    implements Serializable {
  /** Larger numbers with uneven gaps are taken for codes, and smaller ones for years or counts. */
  private static final int LARGEST_YEAR = 2200;

  public static TimeAxis of(Timeline timeline) {
    List<Period> periods = timeline.periods();
    Period latest = periods.isEmpty() ? Period.NONE : periods.get(periods.size() - 1);
    List<Double> positions = periods.stream().map(Period::position).toList();
    double[] gaps = timeline.gaps().toArray();
    if (gaps.length == 0 || hasUnknownCodes(timeline, StatUtils.min(gaps))) {
      return new TimeAxis(latest, 1, positions, 1);
    }
    // Months and years differ in their days, so the length is refined over the whole span.
    double shortest = StatUtils.min(gaps);
    double usual =
        DoubleStream.of(gaps).filter(gap -> gap < 1.5 * shortest).average().orElseThrow();
    double count = DoubleStream.of(gaps).map(gap -> Math.rint(gap / usual)).sum();
    return new TimeAxis(latest, StatUtils.sum(gaps) / count, List.of(), 1);
  }

  /** Whether the periods are numbers that jump, as weeks do from 202452 to 202501. */
  public static boolean hasUnknownCodes(Timeline timeline, double shortestGap) {
    return timeline.codes().year() == 0
        && timeline.gaps().anyMatch(gap -> gap > 5 * shortestGap)
        && timeline.periods().stream()
            .anyMatch(
                period ->
                    period.kind() == Period.Kind.NUMBER
                        && (period.position() > LARGEST_YEAR
                            || period.position() != Math.rint(period.position())));
  }

  /** What a reader should know of how the periods were counted. */
  public List<String> warnings() {
    return listed.size() < 2
        ? List.of()
        : List.of(
            "The periods are numbers with very uneven gaps, and were taken as codes that follow each other without a gap. If that is wrong, write them as dates, or list every period in input.period-order.");
  }

  /** The time of a position: 0 for the latest period of the fit, -1 for the one before. */
  public double time(double position) {
    return listed.isEmpty()
        ? Math.rint((position - latest.position()) / length)
        : rank(position) - rank(latest.position());
  }

  private int rank(double position) {
    int found = Collections.binarySearch(listed, position);
    return found >= 0 ? found : -found - 1;
  }

  /** The time to price a contract for: the given period's, or else the next after all it has. */
  public double target(@Nullable Period latestOwn, @Nullable Period period) {
    if (period != null) {
      return time(period.position());
    }
    return latestOwn == null ? next : Math.max(next, time(latestOwn.position()) + 1);
  }

  /** The axis for scoring these periods: if they go beyond the fit's, so do the premiums. */
  public TimeAxis scoring(Timeline scored) {
    if (scored.periods().isEmpty() || latest.equals(Period.NONE)) {
      return this;
    }
    scored.periods().forEach(this::requireSameAxis);
    List<Double> positions = scored.periods().stream().map(Period::position).toList();
    // The turn of the year, which shows numbers to be codes, may come only after the fit.
    Timeline both =
        new Timeline(
            Stream.concat(Stream.of(latest), scored.periods().stream())
                .distinct()
                .sorted(Comparator.comparingDouble(Period::position))
                .toList());
    boolean codes =
        !listed.isEmpty() || (scored.codes().year() == 0 && hasUnknownCodes(both, length));
    List<Double> all =
        codes
            ? Stream.concat(listed.stream(), both.periods().stream().map(Period::position))
                .distinct()
                .sorted()
                .toList()
            : listed;
    double last = new TimeAxis(latest, length, all, next).time(positions.get(positions.size() - 1));
    return new TimeAxis(latest, length, all, Math.max(next, last + 1));
  }

  private void requireSameAxis(Period period) {
    if (period.kind() != latest.kind()) {
      throw new InvalidDataException(
          "The model was fitted on periods such as %s, so it cannot place the period %s."
              .formatted(latest.label(), period.label()));
    }
    if (period.kind() == Period.Kind.RANKED
        && period.label().equals(latest.label()) != (period.position() == latest.position())) {
      throw new InvalidJobException(
          "The period %s does not have the place that it had in the fit, which ended with %s. State the fit's order of periods, with any later ones at its end."
              .formatted(period.label(), latest.label()));
    }
  }
}

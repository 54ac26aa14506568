package org.sparkcredibility.model.time;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.YearMonth;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The periods of a portfolio in the order of time, as far as their labels or the job tell it.
 *
 * @param periods those that have volume: all of one kind, with rising positions. Empty if there is
 *     no period column or the periods have no known order, which a method that needs time never
 *     meets.
 * @param placed what stands for each period whose own label does not give its position
 * @param doubt why more is not known, and which setting would tell; empty if all is
 */
public record Timeline(
    List<Period> periods, Known known, Map<Period, Period> placed, YearParts codes, String doubt)
    implements Serializable {
  public static final Timeline NONE = new Timeline(List.of());

  /** How much is known of the periods. */
  public enum Known {
    NOTHING,
    /** Which comes first, but not whether one is missing between two others. */
    ORDER,
    DISTANCES
  }

  public Timeline {
    periods = List.copyOf(periods);
  }

  /** A timeline of periods that have their positions already. */
  public Timeline(List<Period> periods) {
    this(periods, Known.DISTANCES, Map.of(), YearParts.NONE, "");
  }

  public static Timeline unknown(String doubt) {
    return new Timeline(List.of(), Known.NOTHING, Map.of(), YearParts.NONE, doubt);
  }

  /** Only the periods that come before this one. */
  public Timeline before(Period end) {
    return new Timeline(
        periods.stream().filter(p -> p.position() < end.position()).toList(),
        known,
        placed,
        codes,
        doubt);
  }

  /** The distances between neighbouring periods. */
  public DoubleStream gaps() {
    return IntStream.range(1, periods.size())
        .mapToDouble(i -> periods.get(i).position() - periods.get(i - 1).position());
  }

  /** The period that follows the latest of two or more, at their shortest distance. */
  public Period next() {
    Period latest = periods.get(periods.size() - 1);
    double position = latest.position() + gaps().min().orElseThrow();
    return switch (latest.kind()) {
      case HALF_YEAR, QUARTER, MONTH -> Period.at(latest.kind(), Math.round(position));
      case DATE -> nextDate(position);
      default -> {
        BigDecimal number = new BigDecimal(position, new MathContext(12)).stripTrailingZeros();
        String label =
            codes.year() == 0
                ? number.toPlainString()
                : Long.toString(codes.codeAt(number.longValue()));
        yield new Period(label, latest.kind(), number.doubleValue());
      }
    };
  }

  /**
   * The date after the latest. Dates on the same or the last day of their months step by months.
   */
  private Period nextDate(double byDays) {
    List<LocalDate> dates =
        periods.stream()
            .map(period -> LocalDate.ofEpochDay((long) Math.floor(period.position())))
            .toList();
    boolean monthEnds = dates.stream().allMatch(d -> d.getDayOfMonth() == d.lengthOfMonth());
    int day =
        monthEnds ? 31 : dates.stream().mapToInt(LocalDate::getDayOfMonth).max().orElseThrow();
    long step =
        IntStream.range(1, dates.size())
            .mapToLong(
                i ->
                    YearMonth.from(dates.get(i - 1))
                        .until(YearMonth.from(dates.get(i)), ChronoUnit.MONTHS))
            .min()
            .orElseThrow();
    if (step > 0
        && dates.stream().allMatch(d -> d.getDayOfMonth() == Math.min(day, d.lengthOfMonth()))) {
      YearMonth month = YearMonth.from(dates.get(dates.size() - 1)).plusMonths(step);
      return Period.at(
          Period.Kind.DATE, month.atDay(Math.min(day, month.lengthOfMonth())).toEpochDay());
    }
    long seconds = Math.round(byDays * 86_400);
    LocalDateTime next = LocalDate.EPOCH.atStartOfDay().plusSeconds(seconds);
    return new Period(
        next.toLocalDate() + (seconds % 86_400 == 0 ? "" : " " + next.toLocalTime()),
        Period.Kind.DATE,
        seconds / 86_400.0);
  }
}
